using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Pages.Commute;

internal static class PlanRoutes
{
    public static void MapPlanPage(this RouteGroupBuilder me)
    {
        me.MapPage<PlanPage>("/plan");
        me.MapForm("/plan", SavePlan);
        me.MapForm("/pauses", AddPause);
        me.MapForm("/pauses/remove", RemovePause);
        me.MapForm("/strategy", ChooseStrategy);
    }

    private static async Task<IResult> SavePlan(Form form, Visit visit, Commuters roster, Plans plans)
    {
        var (account, week) = (await visit.AccountIn(roster), form.ReadWeek(visit.Scheme));
        return form.IsValid && form.Passes(await plans.Put(visit.Scheme, account, week))
            ? Saved(visit, "Your plan is saved.")
            : View.Of<PlanPage>();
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
        if (!form.IsValid) return View.Of<PlanPage>();
        return form.Passes(await plans.PutPauses(visit.Scheme, account, [.. pauses, new Pause(from!.Value, to!.Value)]))
            ? Saved(visit, "Your plan will rest on those days.")
            : View.Of<PlanPage>();
    }

    private static async Task<IResult> RemovePause(Form form, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        var kept = (await plans.GetPauses(visit.Scheme, account)).FindAll(pause => pause.From != form.Date("pause"));
        return form.IsValid && form.Passes(await plans.PutPauses(visit.Scheme, account, kept))
            ? Saved(visit, "The pause is removed.")
            : View.Of<PlanPage>();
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
