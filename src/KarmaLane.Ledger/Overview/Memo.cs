namespace KarmaLane.Ledger.Overview;

/// <summary>Remembers one costly answer for each scheme. Callers who ask while it is being worked out share the work.</summary>
internal sealed class Memo<T>
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, Task<T>> _answers = [];

    public async Task<T> Get(int scheme, Func<T, bool> stillHolds, Func<Task<T>> find)
    {
        var answer = await Shared(scheme, stillHolds, find);

        // Work that was under way when the caller came may have been for an earlier state.
        return stillHolds(answer) ? answer : await Shared(scheme, stillHolds, find);
    }

    private Task<T> Shared(int scheme, Func<T, bool> stillHolds, Func<Task<T>> find)
    {
        lock (_gate)
        {
            return _answers.TryGetValue(scheme, out var answer) && (!answer.IsCompleted || (answer.IsCompletedSuccessfully && stillHolds(answer.Result)))
                ? answer
                : _answers[scheme] = Task.Run(find);
        }
    }
}
