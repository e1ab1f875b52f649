using System.Collections.Concurrent;

namespace KarmaLane.Ledger.Freshness;

internal interface IHasRevision
{
    /// <summary>Read before the rest, which is therefore at least this new.</summary>
    Revision Revision { get; }
}

/// <summary>
/// Why a balance, a scheme or a key that comes from memory is current. Every commit that could outdate one raises a
/// <see cref="Revision"/>. Every request starts by asking <see cref="RevisionReader"/> for them all, and is handed only
/// what was read at that revision or later. So it takes no clock, lease or message between nodes.
/// </summary>
internal sealed class FreshCache<TKey, T>
    where TKey : notnull
    where T : class, IHasRevision
{
    private readonly ConcurrentDictionary<TKey, T> _items = new();

    /// <returns>Null unless there is an item that is new enough for a request that has seen that revision.</returns>
    public T? Find(TKey key, Revision seen) => FindInEpoch(key, seen) is { } item && item.Revision.Covers(seen) ? item : null;

    /// <summary>An item that may be outdated, for the facts in it that never change.</summary>
    public T? FindInEpoch(TKey key, Revision seen) =>
        _items.TryGetValue(key, out var item) && item.Revision.Epoch == seen.Epoch ? item : null;

    public T Keep(TKey key, T item) => _items[key] = item;

    public void Forget(TKey key) => _items.TryRemove(key, out _);

    public void Clear() => _items.Clear();
}
