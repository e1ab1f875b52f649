using System.Diagnostics.CodeAnalysis;
using KarmaLane.Core.Warnings;

namespace KarmaLane.Web.Schemes;

/// <summary>The rules as last set, with their defaults filled in. A change holds from the next day to open.</summary>
internal sealed record Scheme : SchemeRules
{
    [SetsRequiredMembers]
    public Scheme(SchemeState state)
        : base(state.NextRules) => (Id, OpenDay, Warnings) = (state.Slug, state.OpenDay, RuleWarnings.For(state.NextRules));

    public string Id { get; }

    public LocalDate OpenDay { get; }

    public IReadOnlyList<string> Warnings { get; }
}

internal sealed record SchemeName(string Id, string Name);

internal static class SchemeApi
{
    public static void MapSchemeList(this RouteGroupBuilder api) =>
        api.MapGet("/schemes", List).WithTags("Schemes").Allow(Permission.Public).WithSummary("List the schemes");

    public static void MapSchemes(this RouteGroupBuilder scheme)
    {
        var open = scheme.MapGroup("").WithTags("Schemes").Allow(Permission.Public);
        open.MapGet("", (Visit visit) => new Scheme(visit.Scheme)).WithSummary("Get a scheme's rules and open day");
        open.MapGet("/supply", (Visit visit, Balances balances) => balances.Supply(visit.Scheme)).WithSummary("Get the karma issued, held and pooled");

        var staff = scheme.MapGroup("").WithTags("Schemes").Allow(Permission.Operate);
        staff.MapPut("", Put).WithSummary("Create a scheme (admin), or change its rules");
        staff.MapPost("/holidays/import", ImportHolidays).TakesFile().WithSummary("Add the holidays of an iCalendar file");
        staff.MapGet("/actions", ListActions).WithSummary("List who did what, newest first");
    }

    private static async Task<Page<SchemeName>> List(int? limit, string? after, SchemeCache schemes) => Page.Of(
        [.. from scheme in await schemes.All() where string.CompareOrdinal(scheme.Slug, after) > 0 select new SchemeName(scheme.Slug, scheme.NextRules.Name)],
        Paging.Limit(limit), scheme => $"{scheme.Id}");

    private static async Task<Answer<Scheme>> Put(string scheme, SchemeDraft draft, Visit visit, SchemeSetup setup) =>
        visit.SchemeExists || visit.Caller.Role == Role.Admin
            ? (await setup.Put(scheme, draft, visit.Author)).Map(state => new Scheme(state))
            : (Outcome<Scheme>)new Refusal(RefusalCode.Forbidden, "Only an admin can create a scheme.");

    private static async Task<Answer<HolidayReport>> ImportHolidays(bool? dryRun, HttpRequest request, Visit visit, SchemeSetup setup) =>
        await setup.ImportHolidays(visit.Scheme, await request.Receive(Limits.CalendarBytes), dryRun == true, visit.Author);

    private static Task<Page<StaffAction>> ListActions(int? limit, string? after, Visit visit, StaffActions actions) =>
        actions.List(visit.Scheme, Paging.Limit(limit), Paging.After<long>(after));
}
