using KarmaLane.Core.Warnings;
using KarmaLane.Web.Schemes;

namespace KarmaLane.Web.Pages.Staff.Setup;

internal static class SetupRoutes
{
    public static void MapSchemeCreation(this RouteGroupBuilder admin)
    {
        admin.MapPage<RulesPage>("/new");
        admin.MapForm("/new", Create);
    }

    public static void MapSetupPages(this RouteGroupBuilder console)
    {
        console.MapPage<RulesPage>("/rules");
        console.MapForm("/rules", Amend);
        console.MapPage<CalendarPage>("/calendar");
        console.MapForm("/holidays", AddHoliday);
        console.MapForm("/holidays/remove", RemoveHoliday);
        console.MapForm("/holidays/import", ImportHolidays).WithMetadata(Weight.File);
    }

    private static async Task<IResult> Create(Form form, Visit visit, SchemeSetup setup, SchemeCache schemes, IClock clock)
    {
        if (form.ChangeRows()) return View.Of<RulesPage>();
        var (slug, draft) = (form["scheme"] ?? "", form.ToDraft(current: null));
        if (Text.FaultInId(slug) is { } fault) form.Passes(Refusal.Invalid("scheme", fault));
        var rules = draft.ToRules(slug, clock.GetCurrentInstant());
        if (!form.IsValid || !form.Passes(rules.Refusal)) return View.Of<RulesPage>();

        // The same form sent twice finds its own scheme. Any other must not overwrite it.
        if (await schemes.Find(slug) is { } taken && !taken.NextRules.IsSameAs(rules.Value)) form.Fault("scheme", "Another scheme has this id.");
        if (!form.IsValid || NeedsWarning(form, rules.Value, current: null)) return View.Of<RulesPage>().With(rules.Value);
        return await form.Attempt(() => setup.Put(slug, draft, visit.Author)) is { } created
            ? View.Next(created.Scheme.Console(), "The scheme is created.")
            : View.Of<RulesPage>();
    }

    private static async Task<IResult> Amend(Form form, Visit visit, SchemeSetup setup, IClock clock)
    {
        if (form.ChangeRows()) return View.Of<RulesPage>();
        var (scheme, joined) = (visit.Scheme, await setup.AnyoneHasJoined(visit.Scheme));
        var draft = form.ToDraft(scheme.NextRules);
        var rules = draft.Amend(scheme.NextRules, joined, scheme.Slug, clock.GetCurrentInstant());
        if (!form.IsValid || !form.Passes(rules.Refusal)) return View.Of<RulesPage>();
        if (NeedsWarning(form, rules.Value, scheme.NextRules)) return View.Of<RulesPage>().With(rules.Value);
        return form.Passes((await setup.Amend(scheme, draft, dryRun: false, visit.Author)).Refusal)
            ? View.Next(scheme.Console("/rules"), joined ? $"The rules are saved. They hold after {scheme.OpenDay.InWords()}." : "The rules are saved.")
            : View.Of<RulesPage>();
    }

    private static bool NeedsWarning(Form form, SchemeRules rules, SchemeRules? current) =>
        form["anyway"] is null && RuleWarnings.For(rules).Except(current is null ? [] : RuleWarnings.For(current)).Any();

    private static async Task<IResult> AddHoliday(Form form, Visit visit, SchemeSetup setup)
    {
        form.Require("holiday");
        var date = form.Date("holiday");
        if (date < visit.Scheme.OpenDay) form.Fault("holiday", "That day has closed already.");
        return form.IsValid && await form.Attempt(() => setup.AddHolidays(visit.Scheme, [date!.Value], dryRun: false, visit.Author)) is { } added
            ? View.Next(visit.Scheme.Console("/calendar"), added.Warnings is [var warning, ..] ? warning : $"{date!.Value.InFull()} is a holiday.")
            : View.Of<CalendarPage>();
    }

    private static async Task<IResult> RemoveHoliday(Form form, Visit visit, SchemeSetup setup)
    {
        form.Require("remove");
        return form.Date("remove") is { } date && form.Passes(await setup.RemoveHoliday(visit.Scheme, date, visit.Author))
            ? View.Next(visit.Scheme.Console("/calendar"), "The holiday is removed.") : View.Of<CalendarPage>();
    }

    private static async Task<IResult> ImportHolidays(Form form, Visit visit, SchemeSetup setup)
    {
        await using var file = form.File("file", Limits.CalendarBytes);
        var report = file is null ? null : await form.Attempt(() => setup.ImportHolidays(visit, file, null, null, dryRun: false));
        return View.Of<CalendarPage>().With(report);
    }
}
