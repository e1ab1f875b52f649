using KarmaLane.Ledger.Access;
using KarmaLane.Ledger.Auditing;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Books;
using KarmaLane.Ledger.Cluster;
using KarmaLane.Ledger.Days;
using KarmaLane.Ledger.Overview;
using KarmaLane.Ledger.Roadside;
using KarmaLane.Ledger.Roster;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using NodaTime;

namespace KarmaLane.Ledger;

public static class LedgerServices
{
    /// <param name="dataFolder">Where the signing key is kept.</param>
    public static IServiceCollection AddLedger(this IServiceCollection services, string connectionString, string dataFolder)
    {
        services.TryAddSingleton<IClock>(SystemClock.Instance);
        return services
            .AddSingleton(_ => new Database(connectionString))
            .AddSingleton(new SigningKeyFile(dataFolder))
            .AddSingleton<LedgerMetrics>()
            .AddSingleton<StalledSessions>()
            .AddLogging()
            .AddSingleton<Rewinds>()
            .AddSingleton<Members>()
            .AddSingleton<Pulse>()
            .AddSingleton<SchemeCache>()
            .AddSingleton<SchemeSetup>()
            .AddSingleton<Vitals>()
            .AddSingleton<Bookkeeper>()
            .AddSingleton<Balances>()
            .AddSingleton<Corrections>()
            .AddSingleton<Statements>()
            .AddSingleton<Holdings>()
            .AddSingleton<ClosingBalances>()
            .AddSingleton<SealedBids>()
            .AddSingleton<Plans>()
            .AddSingleton<DayClosing>()
            .AddSingleton<DayHistory>()
            .AddSingleton<DayResults>()
            .AddSingleton<Winners>()
            .AddSingleton<Commuters>()
            .AddSingleton<Enrolment>()
            .AddSingleton<RosterImport>()
            .AddSingleton<Permits>()
            .AddSingleton<Keys>()
            .AddSingleton<KeyCache>()
            .AddSingleton<Sessions>()
            .AddSingleton<KeyRing>()
            .AddSingleton<PendingRosters>()
            .AddSingleton<RosterSearch>()
            .AddSingleton<Turnout>()
            .AddSingleton<Fairness>()
            .AddSingleton<DayFacts>()
            .AddSingleton<Actions>()
            .AddSingleton<Notary>()
            .AddSingleton<TransparencyLog>()
            .AddSingleton<SelfChecks>();
    }
}
