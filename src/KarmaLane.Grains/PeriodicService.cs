using Microsoft.Extensions.Hosting;

namespace KarmaLane.Grains;

/// <summary>Work that a node repeats while it runs. A round that fails is logged, and never stops the node.</summary>
public abstract partial class PeriodicService(TimeSpan period, ILogger logger) : BackgroundService
{
    private bool _failing;

    protected ILogger Logger => logger;

    /// <summary>Whether the first round comes at the start, and not a period later.</summary>
    protected virtual bool StartsAtOnce => false;

    protected abstract Task Tick(CancellationToken stopping);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(period);
        if (StartsAtOnce) await Attempt(stoppingToken);
        while (await timer.WaitForNextTickAsync(stoppingToken)) await Attempt(stoppingToken);
    }

    [LoggerMessage(LogLevel.Warning, "Background work failed, and will be tried again")]
    protected static partial void LogFailure(ILogger logger, Exception error);

    private async Task Attempt(CancellationToken stopping)
    {
        try
        {
            await Tick(stopping);
            _failing = false;
        }
        catch (Exception error)
        {
            // An outage is logged once, not once a round. Work that the node's own stop cut short has not failed.
            if (!_failing && !stopping.IsCancellationRequested) LogFailure(Logger, error);
            _failing = true;
        }
    }
}
