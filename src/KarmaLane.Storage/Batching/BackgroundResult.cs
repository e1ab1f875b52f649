namespace KarmaLane.Storage.Batching;

/// <summary>One costly answer, worked out again when it no longer holds. Callers who ask meanwhile share the work.</summary>
internal sealed class BackgroundResult<T>
    where T : class
{
    private readonly Lock _gate = new();
    private Task<T>? _work;
    private T? _earlier;

    private T? Latest => _work is { IsCompletedSuccessfully: true } done ? done.Result : _earlier;

    /// <summary>An answer that holds, however long that takes.</summary>
    public async Task<T> Await(Func<T, bool> holds, Func<Task<T>> find)
    {
        var answer = await Renew(holds, find);

        // Work that was under way when the caller came may have been for an earlier state.
        return holds(answer) ? answer : await Renew(holds, find);
    }

    /// <summary>The latest answer, if there is one, at once. If it no longer holds, a later caller gets a new one.</summary>
    public T? Peek(Func<T, bool> holds, Func<Task<T>> find)
    {
        _ = Renew(holds, find);
        return Latest;
    }

    private Task<T> Renew(Func<T, bool> holds, Func<Task<T>> find)
    {
        lock (_gate)
        {
            if (_work is { IsCompleted: false }) return _work;
            if (_work is { IsCompletedSuccessfully: true } && holds(_work.Result)) return _work;

            // A fault that nobody may have waited for reaches the next caller. An outage may be long over.
            if (_work is { Exception: { } error } failed && !Outage.Caused(error))
            {
                _work = null;
                failed.GetAwaiter().GetResult();
            }

            _earlier = Latest;
            return _work = Task.Run(find);
        }
    }
}
