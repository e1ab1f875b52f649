using KarmaLane.Core.Roster;
using KarmaLane.Grains.Commuters;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Pages.Commute;

/// <summary>
/// The plan page's trips and skips on single dates. A bid or a withdrawal outranks those, so where one stands it is replaced.
/// </summary>
internal static class DatedTripRoutes
{
    public static void MapDatedTrips(this RouteGroupBuilder me)
    {
        me.MapForm("/trips", AddTrip);
        me.MapForm("/skips", Skip);
        me.MapForm("/trips/remove", Remove);
    }

    private static async Task<IResult> AddTrip(
        Form form, Visit visit, Commuters roster, DatedTrips trips, PlacedBids bids, CommuterClient client)
    {
        var (scheme, account) = (visit.Scheme, await visit.AccountIn(roster));
        form.Require("auction", "urgency");
        var (date, auction, urgency) = (form.DayAhead("date", scheme), form["auction"], form.Urgency("urgency"));
        if (!form.IsValid) return View.Of<PlanPage>();

        var rules = scheme.RulesAhead(date)!;
        var round = new DayRound(date, rules.RoundOf(auction) ?? 0);
        if (rules.RoundOf(auction) is null) form.Fault("auction", form.L["This time is not offered on that day."]);
        else if (round < scheme.Open) form.Fault("auction", form.L["Bidding for this time has closed on that day."]);
        if (!form.IsValid) return View.Of<PlanPage>();

        if (round == scheme.Open && await bids.HasDecided(scheme, account))
        {
            if (form.L.ClosureNote(scheme, date, auction) is { } closed) form.Fault("auction", closed);
            if (!form.IsValid) return View.Of<PlanPage>();
            var placed = await client.Place(scheme, visit.Commuter, new Offer(date, auction!, Amount: null, urgency));
            return form.PassesLedger(placed.Refusal)
                ? View.Next(scheme.Me(), BidRoutes.News(form.L, scheme, placed.Value.Replaced))
                : View.Of<PlanPage>();
        }

        var before = (await trips.Get(scheme, account, round)).OrNull()?.Auction;
        form.PassesLedger((await trips.Put(scheme, account, round, new Trip(auction!, urgency!.Value))).Refusal);
        var news = before is null || before == auction
            ? form.L["Your trip on {0} is saved.", date]
            : form.L["Your trip on {0} is saved. It replaces your trip for {1}.", date, rules.NameOf(before)];
        return Answer(form, scheme, news);
    }

    private static async Task<IResult> Skip(
        Form form, Visit visit, Commuters roster, DatedTrips trips, PlacedBids bids, CommuterClient client, IClock clock)
    {
        var (scheme, account) = (visit.Scheme, await visit.AccountIn(roster));
        var date = form.DayAhead("skipDate", scheme);
        if (!form.IsValid) return View.Of<PlanPage>();

        var rounds = Changeable(scheme, date, form["skipRound"], clock);
        if (rounds is []) form.Fault("skipDate", form.L["There is no such trip left to skip on that day."]);
        foreach (var round in rounds.TakeWhile(_ => form.IsValid))
        {
            form.PassesLedger(round == scheme.Open && await bids.HasDecided(scheme, account)
                ? await client.Withdraw(scheme, visit.Commuter, round)
                : (await trips.Put(scheme, account, round, trip: null)).Refusal);
        }

        // Only what was skipped is named: the day's earlier rounds may have closed with a bid in them.
        var rules = scheme.RulesAhead(date)!;
        var names = string.Join(", ", rounds.Select(round => rules.RoundAt(round.Index)?.Name));
        var occasion = form.L.Occasion(date, rounds.Count == rules.RoundsADay() ? null : names);
        return Answer(form, scheme, form.L["You are not bidding on {0}.", occasion]);
    }

    private static async Task<IResult> Remove(Form form, Visit visit, Commuters roster, DatedTrips trips, IClock clock)
    {
        var (scheme, account) = (visit.Scheme, await visit.AccountIn(roster));
        var rounds = form.Date("day") is { } date ? Changeable(scheme, date, form["round"], clock) : [];
        if (rounds is []) form.Passes(Refusal.Conflict(form.L["Bidding for that trip has closed, so nothing was changed."]));
        foreach (var round in rounds.TakeWhile(_ => form.IsValid))
        {
            form.PassesLedger(await trips.Remove(scheme, account, round));
        }

        return Answer(form, scheme, form.L["The change is removed."]);
    }

    /// <summary>The day's rounds that have yet to close: all of them, or the one named.</summary>
    private static List<DayRound> Changeable(SchemeState scheme, LocalDate date, string? id, IClock clock) =>
        scheme.RulesAhead(date) is not { } rules ? [] :
        [
            .. from index in Enumerable.Range(0, rules.RoundsADay())
               let round = new DayRound(date, index)
               where id is null || rules.RoundAt(index)?.Id == id
               where round > scheme.Open || (round == scheme.Open && scheme.TakesBids(clock.GetCurrentInstant()))
               select round,
        ];

    /// <summary>Reads a service day that can still be planned, or notes why it is not one.</summary>
    private static LocalDate DayAhead(this Form form, string name, SchemeState scheme)
    {
        form.Require(name);
        if (form.Date(name) is not { } date) return default;
        if (scheme.Ended) form.PassesLedger(Refusals.Ended);
        else if (date < scheme.OpenDay) form.Fault(name, form.L["Choose {0} or a later day.", scheme.OpenDay]);
        else if (date > scheme.OpenDay.PlusYears(1)) form.Fault(name, form.L["Choose a day within the next year."]);
        else if (scheme.RulesAhead(date) is null) form.Fault(name, form.L["The scheme does not run on {0}.", date]);
        return date;
    }

    private static IResult Answer(Form form, SchemeState scheme, string news) =>
        form.IsValid ? View.Next(scheme.Me("/plan"), news) : View.Of<PlanPage>();
}
