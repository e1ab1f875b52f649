using KarmaLane.Core.Pacing;
using KarmaLane.Ledger;

namespace KarmaLane.Grains.Commuters;

/// <summary>
/// One commuter's k and μ, as of one revision of their scheme. It never changes: their grain replaces it whole.
/// </summary>
internal sealed class CommuterState(SchemeState scheme, Holding holding) : IHasRevision
{
    public Revision Revision => scheme.Revision;

    public SchemeState Scheme => scheme;

    public Holding Holding => holding;

    public Karma Advise(int auction, Urgency urgency) =>
        scheme.Advisor.Recommend(holding.Strategy ?? scheme.Rules.Strategy, holding.Balance, holding.Learning, auction, urgency);

    public Reply<Advice> Recommend(string auction, Urgency urgency) => scheme.IndexOf(auction) is { } index
        ? new Advice(scheme.OpenDay, Advise(index, urgency), holding.Balance,
            scheme.Advisor.StateOf(holding.Balance, holding.Learning).Multiplier)
        : Refusals.UnknownAuction("auction", auction, scheme.Rules);
}
