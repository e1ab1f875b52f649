using KarmaLane.Core.Roster;
using KarmaLane.Grains.Commuters;
using KarmaLane.Ledger.Auditing;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Web.Auditing;
using KarmaLane.Web.Days;
using KarmaLane.Web.Reports;

namespace KarmaLane.Web.Pages.Commute;

internal static class CommuterRoutes
{
    public static void MapCommuterPages(this RouteGroupBuilder pages)
    {
        var me = pages.MapGroup("/schemes/{scheme}/me").Allow(Permission.Commute).WithMetadata(Audience.Commuter);
        me.MapPage<BidPage>("");
        me.MapForm("", Bid);
        me.MapForm("/withdraw", Withdraw);
        me.MapPage<PlanPage>("/plan");
        me.MapForm("/plan", SavePlan);
        me.MapForm("/pauses", AddPause);
        me.MapForm("/pauses/remove", RemovePause);
        me.MapForm("/strategy", ChooseStrategy);
        me.MapPage<StatementPage>("/statement");
        me.MapAccountFiles();
    }

    /// <summary>The statement and receipts of the commuter in the route, or else of the one who is signed in.</summary>
    public static void MapAccountFiles(this RouteGroupBuilder account)
    {
        account.MapGet("/statement.csv", ReportApi.StatementFile).WithMetadata(Weight.History);
        account.MapGet("/receipts/{date}", ([AsParameters] RouteRound round, Visit visit, Commuters roster, TransparencyLog log) =>
            AuditApi.GetReceipt(round, visit.Commuter, visit, roster, log));
    }

    // The form names its day, so that a page left open overnight cannot bid on the next one.
    private static async Task<IResult> Bid(Form form, Visit visit, CommuterClient commuterClient)
    {
        form.Require("day", "auction", form["urgency"] is null ? "amount" : "urgency");
        var (day, amount, urgency) = (form.Date("day"), form.Amount("amount"), form.Urgency("urgency"));
        if (!form.IsValid) return View.Of<BidPage>();
        var offer = new Offer(day!.Value, form["auction"]!, amount, urgency);
        var placed = await commuterClient.Place(visit.Scheme, visit.Commuter, offer);
        if (placed.Refusal?.Code == RefusalCode.InsufficientKarma) form.Fault("amount", "That is more karma than you have.");
        return form.Passes(placed.Refusal) ? View.Next(visit.Scheme.Me(), "Your bid is in.") : View.Of<BidPage>();
    }

    private static async Task<IResult> Withdraw(Form form, Visit visit, CommuterClient commuterClient)
    {
        form.Require("day");
        return form.Date("day") is { } day && form.Passes(await commuterClient.Withdraw(visit.Scheme, visit.Commuter, new DayRound(day)))
            ? View.Next(visit.Scheme.Me(), $"You are not bidding on {day.InWords()}.")
            : View.Of<BidPage>();
    }

    private static async Task<IResult> SavePlan(Form form, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        var plan = Enum.GetValues<Weekday>().ToDictionary(day => day, day => TripOn(day.ToWord()));
        return form.IsValid && form.Passes(await plans.Put(visit.Scheme, account, 0, plan)) ? Saved(visit, "Your plan is saved.") : View.Of<PlanPage>();

        Trip? TripOn(string day)
        {
            if (form[$"{day}.auction"] is not { } auction) return null;
            form.Require($"{day}.urgency");
            return new Trip(auction, form.Urgency($"{day}.urgency") ?? default);
        }
    }

    private static async Task<IResult> AddPause(Form form, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        form.Require("from", "to");
        var (from, to) = (form.Date("from"), form.Date("to"));
        var pauses = (await plans.GetPauses(visit.Scheme, account)).FindAll(pause => pause.To >= visit.Scheme.OpenDay);
        if (to < from) form.Fault("to", "The last day cannot be before the first.");
        if (to < visit.Scheme.OpenDay) form.Fault("to", "That day has closed already.");
        if (pauses.Count >= Limits.Pauses) form.Fault("from", $"You can have at most {Limits.Pauses} pauses. Remove one first.");
        return form.IsValid && form.Passes(await plans.PutPauses(visit.Scheme, account, [.. pauses, new Pause(from!.Value, to!.Value)]))
            ? Saved(visit, "Your plan will rest on those days.")
            : View.Of<PlanPage>();
    }

    private static async Task<IResult> RemovePause(Form form, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        var kept = (await plans.GetPauses(visit.Scheme, account)).FindAll(pause => pause.From != form.Date("pause"));
        return form.IsValid && form.Passes(await plans.PutPauses(visit.Scheme, account, kept)) ? Saved(visit, "The pause is removed.") : View.Of<PlanPage>();
    }

    private static async Task<IResult> ChooseStrategy(Form form, Visit visit, Enrolment enrolment)
    {
        var change = new CommuterChange { Strategy = form.Word<Strategy>("strategy") };
        return form.IsValid && form.Passes((await enrolment.Put(visit.Scheme, visit.Commuter, change, author: null)).Refusal)
            ? Saved(visit, "Your choice of advice is saved.")
            : View.Of<PlanPage>();
    }

    private static IResult Saved(Visit visit, string news) => View.Next(visit.Scheme.Me("/plan"), news);
}
