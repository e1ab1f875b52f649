using KarmaLane.Ledger.Auditing;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Books;
using KarmaLane.Ledger.Days;
using KarmaLane.Ledger.Setup;
using KarmaLane.Ledger.Statistics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace KarmaLane.Ledger;

public static class LedgerServices
{
    public static IServiceCollection AddLedger(this IServiceCollection services)
    {
        services.TryAddSingleton<IClock>(SystemClock.Instance);
        return services
            .AddSingleton<LedgerMetrics>()
            .AddSingleton<RevisionReader>()
            .AddSingleton<SchemeCache>()
            .AddSingleton<SchemeSetup>()
            .AddSingleton<Closures>()
            .AddSingleton<Bookkeeper>()
            .AddSingleton<Balances>()
            .AddSingleton<Corrections>()
            .AddSingleton<Statements>()
            .AddSingleton<BidWriter>()
            .AddSingleton<PlacedBids>()
            .AddSingleton<Plans>()
            .AddSingleton<DatedTrips>()
            .AddSingleton<ClosingBalances>()
            .AddSingleton<TurnoutReader>()
            .AddSingleton<DayClosing>()
            .AddSingleton<DayHistory>()
            .AddSingleton<WinnerReader>()
            .AddSingleton<Notary>()
            .AddSingleton<TransparencyLog>()
            .AddSingleton<SelfChecks>()
            .AddSingleton<SchemeStatusReader>()
            .AddSingleton<SpreadReader>();
    }
}
