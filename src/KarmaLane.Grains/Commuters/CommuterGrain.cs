using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger;
using Roster = KarmaLane.People.Roster.Commuters;

namespace KarmaLane.Grains.Commuters;

/// <summary>What every commuter grain on a node uses, behind one reference, since there may be millions of them.</summary>
internal sealed record CommuterServices(CommuterCache Cache, BidWriter Bids, IClock Clock);

/// <summary>
/// Holds one commuter's k and μ, and takes their requests one at a time. A settlement never wakes it: it sees from a
/// caller's revision that its state is old, and catches up.
/// </summary>
internal sealed class CommuterGrain(CommuterServices services) : Grain, ICommuterGrain
{
    private CommuterState? _state;

    private CommuterKey Key => CommuterKeys.Parse(this.GetPrimaryKeyString());

    public async ValueTask<Reply<Advice>> Recommend(long revision, string auction, Urgency urgency, long epoch) =>
        await CatchUp(new(epoch, revision)) ?? _state!.Recommend(auction, urgency);

    public async ValueTask<Reply<Karma>> PlaceBid(long revision, Offer offer, int view, long epoch)
    {
        if (await CatchUp(new(epoch, revision)) is { } away) return away;

        var (scheme, holding) = (_state!.Scheme, _state.Holding);
        var index = scheme.IndexOf(offer.Auction);
        var round = new DayRound(offer.Day, index is { } known ? scheme.RoundOfAuction(known) : scheme.Open.Index);
        if (RefuseBids(round) is { } refusal) return refusal;
        if (index is null) return Refusals.UnknownAuction("auction", offer.Auction, scheme.Rules);

        var amount = offer.Amount ?? _state.Advise(index.Value, offer.Urgency!.Value);
        if (amount > holding.Balance) return Refusals.InsufficientKarma(amount, holding.Balance);

        var bid = new SealedBid(round, holding.Account, offer.Auction, amount, offer.Urgency, view, scheme.Revision.Epoch);
        var written = await services.Bids.Record(scheme.Id, bid);
        if (written.Refusal is { } failure) return Unwritten(failure, round);
        return new Reply<Karma>(amount, Refusal: null) { Replaced = written.Value };
    }

    public async ValueTask<Reply<bool>> Withdraw(long revision, LocalDate day, int view, long epoch, int round)
    {
        var from = new DayRound(day, round);
        if ((await CatchUp(new(epoch, revision)) ?? RefuseBids(from)) is { } refusal) return refusal;

        var withdrawal = new SealedBid(from, _state!.Holding.Account, null, Karma.Zero, null, view, _state.Revision.Epoch);
        var written = await services.Bids.Record(_state.Scheme.Id, withdrawal);
        return written.Refusal is { } failure ? Unwritten(failure, from) : true;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        services.Cache.Forget(Key);
        return Task.CompletedTask;
    }

    private Refusal? RefuseBids(DayRound round) => _state!.Scheme.RefuseBids(round, services.Clock.GetCurrentInstant());

    // The writer knows a round only by its number.
    private Refusal Unwritten(Refusal cause, DayRound round) =>
        Forget(cause.Code == RefusalCode.DayClosed ? _state!.Scheme.Closed(round) : cause);

    private ValueTask<Refusal?> CatchUp(Revision seen) => _state?.Revision.Covers(seen) == true ? default : Reload(seen);

    private async ValueTask<Refusal?> Reload(Revision revision)
    {
        try
        {
            _state = await services.Cache.Load(Key, revision);
            if (_state is not null) return null;

            DeactivateOnIdle();
            return Forget(Roster.NotFound(Key.Id));
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            return Forget(Outage.Refusal);
        }
    }

    private Refusal Forget(Refusal cause)
    {
        services.Cache.Forget(Key);
        _state = null;
        return cause;
    }
}
