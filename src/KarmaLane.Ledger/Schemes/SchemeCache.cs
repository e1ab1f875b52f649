using System.Collections.Concurrent;

namespace KarmaLane.Ledger.Schemes;

/// <summary>Holds each scheme's state on this node, and reloads it for a caller who knows of a later revision.</summary>
public sealed class SchemeCache(Database database, RevisionReader revisionReader)
{
    private readonly FreshCache<int, SchemeState> _states = new();
    private readonly ConcurrentDictionary<int, Batcher<Revision, SchemeState>> _loaders = new();

    /// <summary>The scheme as it is now, on any node.</summary>
    public async ValueTask<SchemeState?> Find(string slug) =>
        (await revisionReader.Read()).Schemes.TryGetValue(slug, out var scheme) ? await Get(scheme) : null;

    /// <summary>Every scheme as it is now, in order of slug.</summary>
    public async Task<List<SchemeState>> All()
    {
        List<SchemeState> all = [];
        var schemes = (await revisionReader.Read()).Schemes;
        foreach (var slug in schemes.Keys.Order(StringComparer.Ordinal)) all.Add(await Get(schemes[slug]));
        return all;
    }

    /// <summary>The scheme at that revision or a later one.</summary>
    public ValueTask<SchemeState> Get(SchemeRevision scheme)
    {
        if (_states.Find(scheme.Id, scheme.Revision) is { } state) return new(state);

        var loader = _loaders.GetOrAdd(scheme.Id, id => new(wanted => Reload(id, wanted)));
        return new(loader.Add(scheme.Revision).Result);
    }

    // A scheme is loaded by one batch at a time, so the last load is the newest.
    private async Task<SchemeState> Reload(int id, IReadOnlyList<Revision> wanted)
    {
        if (_states.Find(id, wanted[0]) is { } kept && wanted.All(kept.Revision.Covers)) return kept;

        await using var context = database.QuickContext();
        return _states.Keep(id, await context.LoadScheme(id));
    }
}
