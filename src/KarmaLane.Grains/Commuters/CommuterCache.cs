using KarmaLane.People.Roster;

namespace KarmaLane.Grains.Commuters;

/// <summary>The states of this node's commuter grains. One that is fresh can be read without a message to its grain.</summary>
internal sealed class CommuterCache(SchemeCache schemes, HoldingReader holdings, ClosingBalances closing)
{
    private readonly FreshCache<CommuterKey, CommuterState> _states = new();

    /// <summary>A fresh state, if this node can tell it without the database.</summary>
    public CommuterState? Find(SchemeState scheme, string id)
    {
        var key = new CommuterKey(scheme.Id, id);
        if (_states.Find(key, scheme.Revision) is { } fresh) return fresh;
        if (_states.FindInEpoch(key, scheme.Revision) is not { Holding.Account: var account }) return null;
        return closing.Recall(scheme, account) is { } holding ? new CommuterState(scheme, holding) : null;
    }

    /// <summary>For the commuter's grain alone.</summary>
    /// <returns>Null unless they are enrolled.</returns>
    public async ValueTask<CommuterState?> Load(CommuterKey key, Revision seen)
    {
        var scheme = await schemes.Get(new SchemeRevision(key.Scheme, seen));
        if (Find(scheme, key.Id) is { } known) return _states.Keep(key, known);
        return await holdings.Load(key.Scheme, key.Id) is { } holding ? _states.Keep(key, new(scheme, holding)) : null;
    }

    public void Forget(CommuterKey key) => _states.Forget(key);
}
