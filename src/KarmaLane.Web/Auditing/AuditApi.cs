using KarmaLane.Audit.Export;
using KarmaLane.Audit.Proofs;
using KarmaLane.Ledger.Auditing;
using KarmaLane.Web.Days;

namespace KarmaLane.Web.Auditing;

/// <param name="Hashes">In base64, in the order of RFC 9162.</param>
internal sealed record Proof(IReadOnlyList<string> Hashes)
{
    public static Proof Of(Hash[] hashes) => new([.. hashes.Select(hash => hash.ToBase64())]);
}

internal static class AuditApi
{
    public static void MapAudit(this RouteGroupBuilder scheme)
    {
        var open = scheme.MapGroup("/audit").WithTags("Audit").Allow(Permission.Public);
        open.MapGet("/key", (Visit visit) => $"{visit.Scheme.Key}\n").WithSummary("Get the C2SP verifier key");
        open.MapGet("/checkpoint", (Visit visit, TransparencyLog log) => log.Checkpoint(visit.Scheme)).WithSummary("Get a signed checkpoint of the log");
        open.MapGet("/entries/{index}", GetEntry).Produces<object>().WithSummary("Get the exact bytes of one log leaf");
        open.MapGet("/consistency", GetConsistency).WithSummary("Prove that the log at one size extends the log at a smaller one");
        open.MapGet("/inclusion", GetInclusion).WithSummary("Prove that an entry is in the log at a given size");
        open.MapGet("/self-check", GetSelfCheck).WithSummary("Get a day's self-check; with no date, the first that failed or else the latest");

        var auditors = scheme.MapGroup("/audit").WithTags("Audit").Allow(Permission.Audit).WithMetadata(Weight.File);
        auditors.MapGet("/export", Export)
            .Produces<Stream>(contentType: Download.Zip).WithSummary("Download the whole log, for karmalane audit verify");
        auditors.MapGet("/journal", Journal)
            .Produces<string>(contentType: "text/plain").WithSummary("Download the books as an hledger journal");

        scheme.MapGet("/days/{date}/results/{commuter}/receipt", GetReceipt).WithTags("Audit").Allow(Permission.Account)
            .Produces<object>().WithSummary("Download a commuter's receipt, for karmalane audit receipt");
    }

    public static async Task<Download> Export(Visit visit, TransparencyLog log)
    {
        var snapshot = await log.Snapshot(visit.Scheme);
        return new(Download.Zip, $"{visit.Scheme.Slug}-export.zip", (output, stop) => ExportWriter.Write(output, snapshot, stop));
    }

    public static async Task<Download> Journal(Visit visit, TransparencyLog log)
    {
        var snapshot = await log.Snapshot(visit.Scheme);
        return new(Download.Text, $"{visit.Scheme.Slug}.journal", (output, stop) => JournalWriter.Write(output, snapshot, stop));
    }

    public static async Task<IResult> GetReceipt(
        [AsParameters] RouteRound route, string commuter, Visit visit, Commuters roster, TransparencyLog log)
    {
        var receipt = await log.Receipt(visit.Scheme, await route.Find(), await roster.AccountOf(visit.Scheme, commuter));
        var name = string.IsNullOrEmpty(route.Round) ? $"{route.Date}" : $"{route.Date}-{route.Round}";
        return Results.Bytes(receipt.Value.ToBytes(), "application/json", $"{visit.Scheme.Slug}-receipt-{name}.json");
    }

    private static async Task<IResult> GetEntry(long index, Visit visit, TransparencyLog log) =>
        Results.Bytes((await log.Entry(visit.Scheme, index)).Value, "application/json");

    private static async Task<Answer<Proof>> GetConsistency(long from, long to, Visit visit, TransparencyLog log) =>
        (await log.Consistency(visit.Scheme, from, to)).Map(Proof.Of);

    private static async Task<Answer<Proof>> GetInclusion(long index, long size, Visit visit, TransparencyLog log) =>
        (await log.Inclusion(visit.Scheme, index, size)).Map(Proof.Of);

    private static async Task<Answer<SelfCheck>> GetSelfCheck(
        RouteDate? date, string? round, Visit visit, SelfChecks checks, DayHistory days)
    {
        var found = await checks.Get(visit.Scheme, date is { } day ? await days.RoundOn(visit.Scheme, day, round) : null);
        return found.Map(check => visit.Has(Permission.Audit) ? check : check.ForThePublic());
    }
}
