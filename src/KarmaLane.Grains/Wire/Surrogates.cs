using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;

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
internal record struct RefusalSurrogate(int Code, string Message, string? Field);

[GenerateSerializer]
internal record struct RevisionSurrogate(long Epoch, long Number);

[RegisterConverter]
internal sealed class Converters :
    IConverter<Karma, KarmaSurrogate>, IConverter<Urgency, UrgencySurrogate>, IConverter<LocalDate, DateSurrogate>,
    IConverter<Bid, BidSurrogate>, IConverter<Refusal, RefusalSurrogate>, IConverter<Revision, RevisionSurrogate>
{
    public Karma ConvertFromSurrogate(in KarmaSurrogate surrogate) => new(surrogate.Micro);

    public KarmaSurrogate ConvertToSurrogate(in Karma value) => new(value.Micro);

    public Urgency ConvertFromSurrogate(in UrgencySurrogate surrogate) => new(surrogate.Value);

    public UrgencySurrogate ConvertToSurrogate(in Urgency value) => new(value.Value);

    public LocalDate ConvertFromSurrogate(in DateSurrogate surrogate) => LocalDate.FromDateOnly(surrogate.Date);

    public DateSurrogate ConvertToSurrogate(in LocalDate value) => new(value.ToDateOnly());

    public Bid ConvertFromSurrogate(in BidSurrogate surrogate) => new(surrogate.Account, new Karma(surrogate.Micro));

    public BidSurrogate ConvertToSurrogate(in Bid value) => new(value.Account, value.Amount.Micro);

    public Refusal ConvertFromSurrogate(in RefusalSurrogate surrogate) =>
        new((RefusalCode)surrogate.Code, surrogate.Message, surrogate.Field);

    public RefusalSurrogate ConvertToSurrogate(in Refusal value) => new((int)value.Code, value.Message, value.Field);

    public Revision ConvertFromSurrogate(in RevisionSurrogate surrogate) => new(surrogate.Epoch, surrogate.Number);

    public RevisionSurrogate ConvertToSurrogate(in Revision value) => new(value.Epoch, value.Number);
}
