using System.Globalization;
using KarmaLane.Storage.Model;
using Microsoft.Extensions.Hosting;

namespace KarmaLane.Grains.Cluster;

/// <summary>Orleans's membership, in the ledger's own database. One database is one cluster.</summary>
internal sealed partial class MembershipTable(
    MembershipStore members, Expulsion expulsion, IHostApplicationLifetime node, ILogger<MembershipTable> logger)
    : IMembershipTable
{
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromMilliseconds(500);

    public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

    public Task<MembershipTableData> ReadAll() => Read(_ => true);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => Read(row => row.Address == key.ToParsableString());

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => Write(entry, rowVersion: null, tableVersion);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        Write(entry, Version(etag), tableVersion);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        Patiently(() => members.Heartbeat(entry.SiloAddress.ToParsableString(), ToInstant(entry.IAmAliveTime)));

    public Task DeleteMembershipTableEntries(string clusterId) => Remove(_ => true);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => Remove(row =>
        row.Status == (int)SiloStatus.Dead && row.SuspectedAt.Append(row.StartedAt)
            .Append(row.AliveAt).Max().ToDateTimeOffset() < beforeDate);

    private static int Version(string etag) => int.Parse(etag, CultureInfo.InvariantCulture);

    private static string Etag(int version) => version.ToString(CultureInfo.InvariantCulture);

    private static Instant ToInstant(DateTime utc) => Instant.FromDateTimeUtc(DateTime.SpecifyKind(utc, DateTimeKind.Utc));

    private static MemberRow ToRow(MembershipEntry entry, TableVersion next) => new(
        entry.SiloAddress.ToParsableString(), entry.SiloName ?? "", entry.HostName ?? "", entry.ProxyPort, (int)entry.Status,
        [.. (entry.SuspectTimes ?? []).Select(vote => vote.Item1.ToParsableString())],
        [.. (entry.SuspectTimes ?? []).Select(vote => ToInstant(vote.Item2))],
        ToInstant(entry.StartTime), ToInstant(entry.IAmAliveTime), next.Version);

    private static MembershipEntry ToEntry(MemberRow row) => new()
    {
        SiloAddress = SiloAddress.FromParsableString(row.Address),
        SiloName = row.Name,
        HostName = row.Host,
        ProxyPort = row.GatewayPort,
        Status = (SiloStatus)row.Status,
        SuspectTimes = [.. row.Suspecters.Zip(
            row.SuspectedAt, (silo, at) => Tuple.Create(SiloAddress.FromParsableString(silo), at.ToDateTimeUtc()))],
        StartTime = row.StartedAt.ToDateTimeUtc(),
        IAmAliveTime = row.AliveAt.ToDateTimeUtc(),
    };

    private async Task<MembershipTableData> Read(Func<MemberRow, bool> wanted)
    {
        var (version, rows) = await Patiently(members.Read);
        var entries = rows.Where(wanted).Select(row => Tuple.Create(ToEntry(row), Etag(row.Version)));
        return new MembershipTableData([.. entries], new TableVersion(version, Etag(version)));
    }

    private async Task Remove(Func<MemberRow, bool> unwanted) =>
        await members.Remove([.. (await members.Read()).Rows.Where(unwanted).Select(row => row.Address)]);

    private async Task<bool> Write(MembershipEntry entry, int? rowVersion, TableVersion next)
    {
        var row = ToRow(entry, next);
        var written = await Patiently(() => members.TryWrite(row, rowVersion, Version(next.VersionEtag)));
        if (written) LogChange(row.Address, entry.Status, row.Suspecters.Length);
        return written;
    }

    // After each failure Orleans waits longer, up to a minute, and would notice a lost node that late once the database is back.
    private async Task<T> Patiently<T>(Func<Task<T>> attempt)
    {
        while (true)
        {
            try
            {
                var result = await attempt();
                if (members.WentBack) expulsion.OnFatalException(context: "The database went back, and its membership with it.");
                return result;
            }
            catch (Exception error) when (Outage.Caused(error) && !node.ApplicationStopping.IsCancellationRequested)
            {
                await Task.Delay(RetryPeriod);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Silo {Address} is {Status}, with {Votes} votes that it is dead")]
    private partial void LogChange(string address, SiloStatus status, int votes);
}
