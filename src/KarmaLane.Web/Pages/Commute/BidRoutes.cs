using KarmaLane.Core.Roster;
using KarmaLane.Grains.Commuters;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Pages.Commute;

/// <summary>
/// The forms of the open day. Whether one is a bid or a dated trip is decided when it arrives, since its round may have
/// opened, or closed, after the page was drawn.
/// </summary>
internal static class BidRoutes
{
    public static void MapBidPage(this RouteGroupBuilder me)
    {
        me.MapPage<BidPage>("");
        me.MapForm("", Bid);
        me.MapForm("/withdraw", Withdraw);
        me.MapForm("/follow-plan", FollowPlan);
    }

    /// <summary>What the page says once a bid is placed.</summary>
    public static string News(Language language, SchemeState scheme, string? replaced) => replaced is null
        ? language["Your bid is in."]
        : language["Your bid is in. It replaces your bid for {0}.", scheme.Rules.NameOf(replaced)];

    private static async Task<IResult> Bid(Form form, Visit visit, Commuters roster, CommuterClient client, DatedTrips trips)
    {
        form.Require("day", "auction", form["urgency"] is null ? "amount" : "urgency");
        var (date, amount, urgency) = (form.Date("day"), form.Amount("amount"), form.Urgency("urgency"));
        if (!form.IsValid) return View.Of<BidPage>();

        // The lane may have closed since the page was drawn, and a bid for it would replace one that can win.
        var (scheme, day, auction) = (visit.Scheme, date!.Value, form["auction"]!);
        if (form.L.ClosureNote(scheme, day, auction) is { } closed) form.Passes(Refusal.Conflict(closed));
        if (!form.IsValid) return View.Of<BidPage>();

        var round = new DayRound(day, scheme.Rules.RoundOf(auction) ?? 0);
        if (IsLaterToday(scheme, round) && urgency is { } need)
        {
            var account = await visit.AccountIn(roster);
            var before = (await trips.Get(scheme, account, round)).OrNull()?.Auction;
            var stored = await trips.Put(scheme, account, round, new Trip(auction, need));
            return Answer(form, visit, stored.Refusal, News(form.L, scheme, before == auction ? null : before));
        }

        var placed = await client.Place(scheme, visit.Commuter, new Offer(day, auction, amount, urgency));
        return Answer(form, visit, placed.Refusal, placed.Refusal is null ? News(form.L, scheme, placed.Value.Replaced) : null);
    }

    private static async Task<IResult> Withdraw(
        Form form, Visit visit, Commuters roster, DayHistory days, CommuterClient client, DatedTrips trips)
    {
        var scheme = visit.Scheme;
        if (await RoundIn(form, scheme, days) is not { } round) return View.Of<BidPage>();
        var refusal = IsLaterToday(scheme, round)
            ? (await trips.Put(scheme, await visit.AccountIn(roster), round, trip: null)).Refusal
            : await client.Withdraw(scheme, visit.Commuter, round);
        return Answer(form, visit, refusal, form.L["You are not bidding on {0}.", Occasion(form, scheme)]);
    }

    private static async Task<IResult> FollowPlan(Form form, Visit visit, Commuters roster, DayHistory days, DatedTrips trips)
    {
        var scheme = visit.Scheme;
        if (await RoundIn(form, scheme, days) is not { } round) return View.Of<BidPage>();
        var refusal = round < scheme.Open
            ? scheme.Closed(round)
            : await trips.Remove(scheme, await visit.AccountIn(roster), round);
        return Answer(form, visit, refusal, form.L["Your plan bids for you again on {0}.", Occasion(form, scheme)]);
    }

    private static bool IsLaterToday(SchemeState scheme, DayRound round) => round.Date == scheme.OpenDay && round > scheme.Open;

    private static async Task<DayRound?> RoundIn(Form form, SchemeState scheme, DayHistory days)
    {
        form.Require("day");
        return form.Date("day") is { } day ? await days.RoundOn(scheme, day, form["round"]) : null;
    }

    private static string Occasion(Form form, SchemeState scheme) =>
        form.L.Occasion(form.Date("day")!.Value, scheme.Rules.Rounds?.FirstOrDefault(each => each.Id == form["round"])?.Name);

    private static IResult Answer(Form form, Visit visit, Refusal? refusal, string? news)
    {
        if (refusal?.Code == RefusalCode.DayClosed)
        {
            var closed = form.L["Bidding for {0} has closed, so nothing was changed.", Occasion(form, visit.Scheme)];
            form.Passes(new Refusal(RefusalCode.DayClosed, closed));
        }

        return form.IsValid && form.PassesLedger(refusal) ? View.Next(visit.Scheme.Me(), news) : View.Of<BidPage>();
    }
}
