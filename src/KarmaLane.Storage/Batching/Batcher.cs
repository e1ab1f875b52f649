using System.Diagnostics;

namespace KarmaLane.Storage.Batching;

/// <summary>
/// Gathers the requests that arrive while one batch is under way, and runs them together as the next.
/// A request never joins a batch that has started, so its answer is at least as new as the request.
/// </summary>
internal sealed class Batcher<TRequest, TResult>(Func<IReadOnlyList<TRequest>, Task<TResult>> run)
{
    public const int Capacity = 100_000;

    private readonly Lock _gate = new();
    private Batch? _next;
    private bool _running;

    /// <returns>The result of the whole batch, and this request's place in it.</returns>
    public (Task<TResult> Result, int Place) Add(TRequest request)
    {
        lock (_gate)
        {
            var batch = _next ??= new Batch(Activity.Current);
            if (batch.Requests.Count == Capacity)
            {
                throw new RefusedException(Outage.Retry("The service is overloaded."));
            }

            batch.Requests.Add(request);
            if (!_running)
            {
                _running = true;

                // The global queue lets the requests that are already waiting for a thread join this batch.
                ThreadPool.UnsafeQueueUserWorkItem(static batcher => _ = batcher.RunNext(), this, preferLocal: false);
            }

            return (batch.Done.Task, batch.Requests.Count - 1);
        }
    }

    private async Task RunNext()
    {
        while (Take() is { } batch)
        {
            // The batch's SQL appears in the trace of its first request.
            Activity.Current = batch.Trace is { IsStopped: false } ? batch.Trace : null;
            try
            {
                batch.Done.SetResult(await run(batch.Requests));
            }
            catch (Exception error)
            {
                batch.Done.SetException(error);
            }

            await Task.Yield();
        }
    }

    private Batch? Take()
    {
        lock (_gate)
        {
            (var batch, _next) = (_next, null);
            _running = batch is not null;
            return batch;
        }
    }

    private sealed class Batch(Activity? trace)
    {
        public Activity? Trace => trace;

        public List<TRequest> Requests { get; } = [];

        public TaskCompletionSource<TResult> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
