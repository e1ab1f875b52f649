using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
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

    /// <summary>For the next time that the auction is held, which is on a later day if its round has settled.</summary>
    public Reply<Advice> Recommend(string auction, Urgency urgency)
    {
        if (scheme.Ended) return Refusals.Ended;
        if (scheme.IndexOf(auction) is not { } index) return Refusals.UnknownAuction("auction", auction, scheme.Rules);

        var day = scheme.RoundOfAuction(index) < scheme.Open.Index
            ? scheme.NextRules.ServiceDayAfter(scheme.OpenDay)
            : scheme.OpenDay;
        if (scheme.RulesAhead(day) is null) return Refusals.DayClosed(scheme.OpenDay, scheme.Rules.Auctions[index].Round);
        var multiplier = scheme.Advisor.StateOf(holding.Balance, holding.Learning).Multiplier;
        return new Advice(day, Advise(index, urgency), holding.Balance, multiplier);
    }
}
