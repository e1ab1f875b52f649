using System.Collections.Concurrent;
using KarmaLane.Core;
using KarmaLane.Core.Pacing;
using KarmaLane.Grains.Wire;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Schemes;

namespace KarmaLane.Grains.Commuters;

/// <summary>One commuter's k and μ, as of one revision of their scheme. It never changes: their grain replaces it whole.</summary>
internal sealed class CommuterState(SchemeState scheme, Holding holding)
{
    public SchemeState Scheme => scheme;

    public Holding Holding => holding;

    /// <summary>After a rewind, the same account may be someone else's.</summary>
    public Holding? RecallFrom(ClosingBalances closing, SchemeState now) =>
        now.Revision.Epoch == scheme.Revision.Epoch ? closing.Recall(now, holding.Account) : null;

    public Karma Advise(int auction, Urgency urgency) =>
        scheme.Advisor.Recommend(holding.Strategy ?? scheme.Rules.Strategy, holding.Balance, holding.Learning, auction, urgency);

    public Reply<Advice> Recommend(string auction, Urgency urgency) => scheme.IndexOf(auction) is { } index
        ? new Advice(scheme.OpenDay, Advise(index, urgency), holding.Balance, scheme.Advisor.StateOf(holding.Balance, holding.Learning).Multiplier)
        : Refusals.UnknownAuction("auction", auction, scheme.Rules);
}

/// <summary>The states that this node's commuter grains hold. One that is new enough can be read without a message to its grain.</summary>
public sealed class LocalCommuters
{
    internal ConcurrentDictionary<(int Scheme, string Id), CommuterState> States { get; } = new();
}
