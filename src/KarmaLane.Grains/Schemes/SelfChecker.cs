using KarmaLane.Ledger.Auditing;

namespace KarmaLane.Grains.Schemes;

internal sealed partial class SelfChecker(SelfChecks checks, ILogger<SelfChecker> logger)
    : PeriodicService(TimeSpan.FromSeconds(1), logger)
{
    protected override async Task Tick(CancellationToken stopping)
    {
        if (await checks.SizeOfNext() is not { } accounts) return;

        // A large check would compete with the rush that follows a settlement, in which grains reload.
        await Task.Delay(TimeSpan.FromSeconds(5) * accounts / 1_000_000, stopping);
        while (!stopping.IsCancellationRequested && await checks.RunNext() is var (scheme, check))
        {
            // The fault itself may quote a bid, so it stays out of the log.
            if (check.Passed == false) LogFault(Logger, scheme, check.Day.ToDateOnly());
        }
    }

    [LoggerMessage(LogLevel.Error, "Scheme {Scheme} failed its self-check for {Day:O}")]
    private static partial void LogFault(ILogger logger, int scheme, DateOnly day);
}
