using System.Security.Cryptography;
using System.Text.Json;
using KarmaLane.Core.Warnings;

namespace KarmaLane.Web.Pages.Staff.Setup;

/// <summary>Rules that wait for their warnings to be read.</summary>
/// <param name="Lapses">What the change would leave without effect.</param>
internal sealed record RulesReview(SchemeRules Rules, IReadOnlyList<string> Lapses)
{
    /// <summary>Consent to a loss holds for the rules that were reviewed, and not for a form that was edited since.</summary>
    public string Fingerprint =>
        Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(Rules, KarmaJson.Options)));
}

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
    }

    private static async Task<IResult> Create(Form form, Visit visit, SchemeSetup setup, SchemeCache schemes, IClock clock)
    {
        if (form.ChangeRows()) return View.Of<RulesPage>();
        var (slug, draft) = (form["scheme"] ?? "", form.ToDraft(current: null));
        if (Text.FaultInId(slug) is { } fault) form.Passes(Refusal.Invalid("scheme", fault));
        var rules = draft.ToRules(slug, clock.GetCurrentInstant());
        if (!form.IsValid || !form.Passes(rules.Refusal.OnForm())) return View.Of<RulesPage>();

        // The same form sent twice finds its own scheme. Any other must not overwrite it.
        if (await schemes.Find(slug) is { } taken && !taken.NextRules.IsSameAs(rules.Value)) form.Fault("scheme", "Another scheme has this id.");
        if (!form.IsValid) return View.Of<RulesPage>();
        if (NeedsWarning(form, rules.Value, current: null)) return View.Of<RulesPage>().With(new RulesReview(rules.Value, []));
        return await form.Attempt(() => setup.Put(slug, draft, visit.Author)) is { } created
            ? View.Next(created.Scheme.Console(), "The scheme is created.")
            : View.Of<RulesPage>();
    }

    private static async Task<IResult> Amend(Form form, Visit visit, SchemeSetup setup)
    {
        if (form.ChangeRows()) return View.Of<RulesPage>();
        var scheme = visit.Scheme;
        var draft = form.ToDraft(scheme.NextRules);
        if (!form.IsValid) return View.Of<RulesPage>();

        var tried = await setup.Amend(scheme, draft, dryRun: true, visit.Author);
        if (!form.Passes(tried.Refusal.OnForm())) return View.Of<RulesPage>();
        var review = new RulesReview(tried.Value.Rules, tried.Value.Warnings);
        var acceptsLoss = review.Lapses is [] || form["anyway"] == review.Fingerprint;
        if (!acceptsLoss || NeedsWarning(form, review.Rules, scheme.NextRules)) return View.Of<RulesPage>().With(review);

        var saved = await setup.Amend(scheme, draft, dryRun: false, visit.Author);
        if (!form.Passes(saved.Refusal.OnForm())) return View.Of<RulesPage>();
        var waits = !saved.Value.Scheme.Rules.IsSameAs(saved.Value.Rules);
        var news = waits ? $"The rules are saved. They hold after {scheme.OpenDay.InWords()}." : "The rules are saved.";
        return View.Next(scheme.Console("/rules"), news);
    }

    private static bool NeedsWarning(Form form, SchemeRules rules, SchemeRules? current) =>
        form["anyway"] is null && RuleWarnings.For(rules).Except(current is null ? [] : RuleWarnings.For(current)).Any();
}
