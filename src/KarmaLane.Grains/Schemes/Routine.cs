using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace KarmaLane.Grains.Schemes;

/// <summary>Work that every silo looks for in the database each second. Unlike a reminder, it cannot be missed, and repeating it is harmless.</summary>
internal abstract partial class Routine(ILogger logger) : BackgroundService
{
    private bool _failing;

    protected ILogger Logger => logger;

    protected abstract Task Tick(CancellationToken stopping);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await Tick(stoppingToken);
                _failing = false;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                // An outage is logged once, not once a second.
                if (!_failing) LogFailure(Logger, error);
                _failing = true;
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Background work failed, and is tried again each second")]
    protected static partial void LogFailure(ILogger logger, Exception error);
}
