namespace KarmaLane.Grains.Cluster;

/// <summary>
/// Hears that this silo cannot go on, as when it wakes from a freeze to find itself declared dead. Orleans would abort the
/// process, leaving a core dump full of sealed bids and a node that stays down.
/// </summary>
public sealed partial class Expulsion(ILogger<Expulsion> logger) : IFatalErrorHandler
{
    private readonly TaskCompletionSource _happened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Happened => _happened.Task;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        if (_happened.TrySetResult()) LogExpelled(exception, context);
    }

    [LoggerMessage(LogLevel.Warning, "This node is out of the cluster, and will join it afresh. {Cause}")]
    private partial void LogExpelled(Exception? error, string? cause);
}
