using KarmaLane.Ledger.Storage;

namespace KarmaLane.Ledger.Overview;

/// <summary>Remembers one costly answer for each scheme. Callers who ask while it is being worked out share the work.</summary>
internal sealed class Memo<T>
    where T : class
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, (Task<T> Work, T? Earlier)> _answers = [];

    /// <summary>An answer that holds, however long that takes.</summary>
    public async Task<T> Await(int scheme, Func<T, bool> holds, Func<Task<T>> find)
    {
        var answer = await Renew(scheme, holds, find).Work;

        // Work that was under way when the caller came may have been for an earlier state.
        return holds(answer) ? answer : await Renew(scheme, holds, find).Work;
    }

    /// <summary>The latest answer, if there is one, at once. If it no longer holds, a later caller gets a new one.</summary>
    public T? Peek(int scheme, Func<T, bool> holds, Func<Task<T>> find) => Latest(Renew(scheme, holds, find));

    private static T? Latest((Task<T> Work, T? Earlier) answer) => answer.Work is { IsCompletedSuccessfully: true } done ? done.Result : answer.Earlier;

    private (Task<T> Work, T? Earlier) Renew(int scheme, Func<T, bool> holds, Func<Task<T>> find)
    {
        lock (_gate)
        {
            var kept = _answers.GetValueOrDefault(scheme);
            if (kept.Work is { IsCompleted: false } || (kept.Work is { IsCompletedSuccessfully: true } && holds(kept.Work.Result))) return kept;

            // A fault that nobody may have waited for reaches the next caller, so that it is not lost. An outage may be long over.
            if (kept.Work is { Exception: { } error } failed && !Outage.Caused(error) && _answers.Remove(scheme)) failed.GetAwaiter().GetResult();
            return _answers[scheme] = (Task.Run(find), Latest(kept));
        }
    }
}
