using System.Collections.Concurrent;

namespace KarmaLane.Storage.Batching;

/// <summary>Lets callers who ask the same question at the same time share one answer, which is not kept.</summary>
internal sealed class SingleFlight<TKey, T>
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, Lazy<Task<T>>> _running = new();

    public async Task<T> Run(TKey key, Func<Task<T>> find)
    {
        var work = _running.GetOrAdd(key, new Lazy<Task<T>>(() => Task.Run(find)));
        try
        {
            return await work.Value;
        }
        finally
        {
            _running.TryRemove(KeyValuePair.Create(key, work));
        }
    }
}
