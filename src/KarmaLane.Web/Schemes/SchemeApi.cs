using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using KarmaLane.Core.Warnings;

namespace KarmaLane.Web.Schemes;

/// <summary>The rules as last set, with their defaults filled in. A change holds from the next day to open.</summary>
internal sealed record Scheme : SchemeRules
{
    private readonly SchemeState _state;

    [SetsRequiredMembers]
    public Scheme(RulesChange change)
        : base(change.Rules) => (_state, Warnings) = (change.Scheme, [.. change.Warnings, .. RuleWarnings.For(change.Rules)]);

    public string Id => _state.Slug;

    /// <summary>Null once the scheme has ended.</summary>
    public LocalDate? OpenDay => Ended ? null : _state.OpenDay;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? OpenRound => Ended ? null : _state.OpenRound?.Id;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Ended => _state.Ended;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Archived => _state.Archived;

    public IReadOnlyList<string> Warnings { get; }
}

internal sealed record SchemeName(string Id, string Name);

internal static class SchemeApi
{
    public static void MapSchemeList(this RouteGroupBuilder api) =>
        api.MapGet("/schemes", List).WithTags("Schemes").Allow(Permission.Public)
            .WithSummary("List the schemes; archived=true adds the archived ones, for an admin");

    public static void MapSchemes(this RouteGroupBuilder scheme)
    {
        var open = scheme.MapGroup("").WithTags("Schemes").Allow(Permission.Public);
        open.MapGet("", (Visit visit) => new Scheme(new RulesChange(visit.Scheme, visit.Scheme.NextRules, [])))
            .WithSummary("Get a scheme's rules and open day");
        open.MapGet("/supply", (Visit visit, Balances balances) => balances.Supply(visit.Scheme)).WithSummary("Get the karma issued, held and pooled");

        var staff = scheme.MapGroup("").WithTags("Schemes").Allow(Permission.Operate);
        staff.MapPut("", Put).WithSummary("Create a scheme (admin), or change its rules; dryRun only warns of what would lapse");
        staff.MapPost("/holidays/import", ImportHolidays).TakesFile().WithSummary("Add the holidays of an iCalendar file");
        staff.MapPost("/archive", Archive).WithSummary("Take a scheme that has ended off the public lists");
        staff.MapDelete("/archive", Unarchive).WithName("unarchiveScheme")
            .WithSummary("Put an archived scheme back on the public lists");
        staff.MapGet("/actions", ListActions).WithSummary("List who did what, newest first");
    }

    private static async Task<Page<SchemeName>> List(int? limit, string? after, bool? archived, Visit visit, SchemeCache schemes)
    {
        var all = archived == true && visit.Has(Permission.Administer);
        var names = from scheme in await schemes.All()
                    where (all || !scheme.Archived) && string.CompareOrdinal(scheme.Slug, after) > 0
                    select new SchemeName(scheme.Slug, scheme.NextRules.Name);
        return Page.Of([.. names], Paging.Limit(limit), scheme => $"{scheme.Id}");
    }

    private static async Task<Answer<Scheme>> Put(string scheme, bool? dryRun, SchemeDraft draft, Visit visit, SchemeSetup setup)
    {
        if (!visit.SchemeExists && visit.Caller.Role != Role.Admin)
        {
            return new Refusal(RefusalCode.Forbidden, "Only an admin can create a scheme.");
        }

        var change = dryRun == true
            ? await setup.Amend(visit.Scheme, draft, dryRun: true, visit.Author)
            : await setup.Put(scheme, draft, visit.Author);
        return change.Map(each => new Scheme(each));
    }

    private static async Task<Answer<HolidayReport>> ImportHolidays(
        bool? dryRun, string? only, string? except, HttpRequest request, Visit visit, SchemeSetup setup) =>
        await setup.ImportHolidays(visit, await request.Receive(Limits.CalendarBytes), only, except, dryRun == true);

    private static async Task<Done> Archive(Visit visit, SchemeSetup setup) =>
        await setup.SetArchived(visit.Scheme, archived: true, visit.Author);

    private static async Task<Done> Unarchive(Visit visit, SchemeSetup setup) =>
        await setup.SetArchived(visit.Scheme, archived: false, visit.Author);

    private static Task<Page<StaffAction>> ListActions(int? limit, string? after, Visit visit, StaffActions actions) =>
        actions.List(visit.Scheme, Paging.Limit(limit), Paging.After<long>(after));
}
