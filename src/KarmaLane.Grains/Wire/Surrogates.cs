using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using KarmaLane.Ledger.Bidding;
using NodaTime;

namespace KarmaLane.Grains.Wire;

// Core and Ledger know nothing of Orleans, so their types cross between nodes in these forms.

[GenerateSerializer]
internal record struct KarmaSurrogate(long Micro);

[GenerateSerializer]
internal record struct UrgencySurrogate(double Value);

[GenerateSerializer]
internal record struct DateSurrogate(DateOnly Date);

[GenerateSerializer]
internal record struct BidSurrogate(int Account, long Micro);

[GenerateSerializer]
internal record struct SealedBidSurrogate(int Account, string? Auction, Karma Amount, Urgency? Urgency, int View);

[GenerateSerializer]
internal record struct RefusalSurrogate(int Code, string Message, string? Field);

[RegisterConverter]
internal sealed class Converters :
    IConverter<Karma, KarmaSurrogate>, IConverter<Urgency, UrgencySurrogate>, IConverter<LocalDate, DateSurrogate>,
    IConverter<Bid, BidSurrogate>, IConverter<SealedBid, SealedBidSurrogate>, IConverter<Refusal, RefusalSurrogate>
{
    public Karma ConvertFromSurrogate(in KarmaSurrogate surrogate) => new(surrogate.Micro);

    public KarmaSurrogate ConvertToSurrogate(in Karma value) => new(value.Micro);

    public Urgency ConvertFromSurrogate(in UrgencySurrogate surrogate) => new(surrogate.Value);

    public UrgencySurrogate ConvertToSurrogate(in Urgency value) => new(value.Value);

    public LocalDate ConvertFromSurrogate(in DateSurrogate surrogate) => LocalDate.FromDateOnly(surrogate.Date);

    public DateSurrogate ConvertToSurrogate(in LocalDate value) => new(value.ToDateOnly());

    public Bid ConvertFromSurrogate(in BidSurrogate surrogate) => new(surrogate.Account, new Karma(surrogate.Micro));

    public BidSurrogate ConvertToSurrogate(in Bid value) => new(value.Account, value.Amount.Micro);

    public SealedBid ConvertFromSurrogate(in SealedBidSurrogate surrogate) => new(surrogate.Account, surrogate.Auction, surrogate.Amount, surrogate.Urgency, surrogate.View);

    public SealedBidSurrogate ConvertToSurrogate(in SealedBid value) => new(value.Account, value.Auction, value.Amount, value.Urgency, value.View);

    public Refusal ConvertFromSurrogate(in RefusalSurrogate surrogate) => new((RefusalCode)surrogate.Code, surrogate.Message, surrogate.Field);

    public RefusalSurrogate ConvertToSurrogate(in Refusal value) => new((int)value.Code, value.Message, value.Field);
}
