using KarmaLane.Files;

namespace KarmaLane.Web.Roster;

/// <param name="Confirm">The scheme's id.</param>
internal sealed record ErasureRequest(string Confirm);

internal static class RosterApi
{
    public static void MapRoster(this RouteGroupBuilder scheme)
    {
        var own = scheme.MapGroup("/commuters/{commuter}").WithTags("Commuters").Allow(Permission.Account);
        own.MapGet("", Get).WithSummary("Get a commuter's details and balance");
        own.MapPut("", Put).WithSummary("Enrol a commuter (operator), or change the details given");

        var staff = scheme.MapGroup("/commuters").WithTags("Commuters").Allow(Permission.Operate);
        staff.MapGet("", List).WithMetadata(Weight.Batch).WithSummary("List the enrolled commuters");
        staff.MapPost("/import", Import).TakesFile().WithSummary("Import a CSV or xlsx roster, all or nothing");
        staff.MapDelete("/{commuter}", Leave).WithSummary("End a commuter's enrolment");
        staff.MapPost("/{commuter}/erase", Erase).WithSummary("End the enrolment and erase the person, keeping the ledger whole");

        scheme.MapPost("/erase", EraseEveryone).WithName("eraseEveryone").WithTags("Commuters").Allow(Permission.Operate)
            .WithSummary("Erase every person in a scheme that has ended, keeping the ledger whole");
    }

    public static async Task<Outcome<ImportReport>> Read(this RosterImport import, Stream file, Visit visit, bool dryRun)
    {
        using var roster = RosterFile.Open(file, visit.Scheme.NextRules);
        return await import.Run(visit.Scheme, roster, dryRun, visit.Author);
    }

    private static async Task<Answer<Commuter>> Get(string commuter, Visit visit, Commuters commuters) => await commuters.Get(visit.Scheme, commuter);

    private static async Task<Answer<Commuter>> Put(string commuter, CommuterChange? change, Visit visit, Enrolment enrolment) =>
        await enrolment.Put(visit.Scheme, commuter, change ?? new(), visit.Caller.Role is Role.Operator or Role.Admin ? visit.Author : null);

    private static Task<Page<Commuter>> List(int? limit, string? after, Visit visit, Commuters commuters) =>
        commuters.List(visit.Scheme, Paging.Limit(limit), Paging.After<int>(after) ?? 0);

    private static async Task<Answer<ImportReport>> Import(bool? dryRun, HttpRequest request, Visit visit, RosterImport import) =>
        await import.Read(await request.Receive(Limits.TableBytes), visit, dryRun == true);

    private static async Task<Done> Leave(string commuter, Visit visit, Enrolment enrolment) => await enrolment.Leave(visit.Scheme, commuter, visit.Author);

    private static async Task<Done> Erase(string commuter, Visit visit, Enrolment enrolment) => await enrolment.Erase(visit.Scheme, commuter, visit.Author);

    private static async Task<Answer<ErasureReport>> EraseEveryone(ErasureRequest request, Visit visit, SchemeErasure erasure) =>
        await erasure.EraseEveryone(visit.Scheme, request.Confirm, visit.Author);
}
