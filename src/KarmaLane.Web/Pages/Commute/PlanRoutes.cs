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
        return form.IsValid && form.PassesLedger(await plans.Put(visit.Scheme, account, week))
            ? Saved(visit, form.L["Your plan is saved."])
            : View.Of<PlanPage>();
    }

    private static async Task<IResult> AddPause(Form form, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        form.Require("from", "to");
        var (from, to) = (form.Date("from"), form.Date("to"));
        var pauses = (await plans.GetPauses(visit.Scheme, account)).FindAll(pause => pause.To >= visit.Scheme.OpenDay);
        if (to < from) form.Fault("to", form.L["The last day cannot be before the first."]);
        if (to < visit.Scheme.OpenDay) form.Fault("to", form.L["Bidding for that day has closed already."]);
        if (pauses.Count >= Limits.Pauses)
        {
            form.Fault("from", form.L["You can have at most {0} pauses. Remove one first.", Limits.Pauses]);
        }

        if (!form.IsValid) return View.Of<PlanPage>();
        return form.PassesLedger(await plans.PutPauses(visit.Scheme, account, [.. pauses, new Pause(from!.Value, to!.Value)]))
            ? Saved(visit, form.L["Your plan will make no bids on those days."])
            : View.Of<PlanPage>();
    }

    private static async Task<IResult> RemovePause(Form form, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        var kept = (await plans.GetPauses(visit.Scheme, account)).FindAll(pause => pause.From != form.Date("pause"));
        return form.IsValid && form.PassesLedger(await plans.PutPauses(visit.Scheme, account, kept))
            ? Saved(visit, form.L["The pause is removed."])
            : View.Of<PlanPage>();
    }

    private static async Task<IResult> ChooseStrategy(Form form, Visit visit, Enrolment enrolment)
    {
        var change = new CommuterChange { Strategy = form.Word<Strategy>("strategy") };
        if (!form.IsValid) return View.Of<PlanPage>();
        return form.PassesLedger((await enrolment.Put(visit.Scheme, visit.Commuter, change, author: null)).Refusal)
            ? Saved(visit, form.L["Your choice is saved."])
            : View.Of<PlanPage>();
    }

    private static IResult Saved(Visit visit, string news) => View.Next(visit.Scheme.Me("/plan"), news);
}
