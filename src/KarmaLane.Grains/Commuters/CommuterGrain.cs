using KarmaLane.Core;
using KarmaLane.Core.Pacing;
using KarmaLane.Grains.Wire;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using NodaTime;

namespace KarmaLane.Grains.Commuters;

/// <summary>What every commuter grain on a node uses, behind one reference, since there may be millions of them.</summary>
internal sealed record CommuterServices(SchemeCache Schemes, Bidders Bidders, SealedBids Bids, IClock Clock);

/// <summary>
/// Holds one commuter's k and μ, and takes their requests one at a time. A settlement never wakes it: it sees from a
/// caller's revision that its state is old, and reloads.
/// </summary>
internal sealed class CommuterGrain(CommuterServices services) : Grain, ICommuterGrain
{
    private SchemeState? _scheme;
    private Bidder _bidder;

    public async ValueTask<Reply<Advice>> Recommend(long revision, string auction, Urgency urgency)
    {
        if (!(_scheme?.Revision >= revision) && await Reload(revision) is { } refusal) return refusal;
        if (_scheme!.IndexOf(auction) is not { } index) return Refusals.UnknownAuction("auction", auction, _scheme.Rules);
        var state = _scheme.Advisor.StateOf(_bidder.Balance, _bidder.Learning);
        return new Advice(_scheme.OpenDay, Advise(_scheme, index, urgency), state.Balance, state.Multiplier);
    }

    public async ValueTask<Reply<Karma>> PlaceBid(long revision, Offer offer, int view)
    {
        if (await Admit(revision, offer.Day) is { } refusal) return refusal;
        if (_scheme!.IndexOf(offer.Auction) is not { } index) return Refusals.UnknownAuction("auction", offer.Auction, _scheme.Rules);
        var amount = offer.Amount ?? Advise(_scheme, index, offer.Urgency!.Value);
        if (amount > _bidder.Balance) return Refusals.InsufficientKarma(amount, _bidder.Balance);

        var auction = GrainFactory.Auction(_scheme.Id, offer.Day, offer.Auction);
        var reply = await auction.Place(new SealedBid(_bidder.Account, offer.Auction, amount, offer.Urgency, view));
        return reply.Refusal is null ? amount : Forget(reply.Refusal);
    }

    public async ValueTask<Reply<bool>> Withdraw(long revision, LocalDate day, int view)
    {
        if (await Admit(revision, day) is { } refusal) return refusal;
        return await services.Bids.Record(_scheme!.Id, day, new SealedBid(_bidder.Account, null, Karma.Zero, null, view)) is { } failure ? Forget(failure) : true;
    }

    private Karma Advise(SchemeState scheme, int auction, Urgency urgency) =>
        scheme.Advisor.Recommend(_bidder.Strategy ?? scheme.Rules.Strategy, _bidder.Balance, _bidder.Learning, auction, urgency);

    private async ValueTask<Refusal?> Admit(long revision, LocalDate day) =>
        (_scheme?.Revision >= revision ? null : await Reload(revision)) ?? _scheme!.RefuseBids(day, services.Clock.GetCurrentInstant());

    private async Task<Refusal?> Reload(long revision)
    {
        var (schemeId, id) = GrainKeys.ParseCommuter(this.GetPrimaryKeyString());
        try
        {
            // The scheme first: the account is then at least as new as the revision that vouches for it.
            var scheme = await services.Schemes.Get(new SchemeRevision(schemeId, revision));
            if (await services.Bidders.Load(schemeId, id) is { } bidder)
            {
                (_scheme, _bidder) = (scheme, bidder);
                return null;
            }

            DeactivateOnIdle();
            return Forget(Refusals.NoCommuter(id));
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            return Forget(Outage.Refusal);
        }
    }

    private Refusal Forget(Refusal cause)
    {
        _scheme = null;
        return cause;
    }
}
