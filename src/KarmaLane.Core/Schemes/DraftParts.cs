using System.ComponentModel.DataAnnotations;
using KarmaLane.Core.Auctions;
using NodaTime;

namespace KarmaLane.Core.Schemes;

public sealed record AuctionDraft(
    [property: Required] string? Id = null, string? Name = null, LocalTime? From = null, LocalTime? To = null,
    [property: Required] int? Capacity = null, double? TimeSaving = null)
{
    public string? Round { get; init; }
}

public sealed record RoundDraft(
    [property: Required] string? Id = null, string? Name = null, [property: Required] LocalTime? Cutoff = null,
    bool? DayBefore = null);

public sealed record PacingDraft(
    double? InitialMultiplier = null, double? MinMultiplier = null, double? MaxMultiplier = null, double? Step = null);

public sealed record RedistributionDraft
{
    private readonly bool _givesCeiling;

    public Recipients? To { get; init; }

    /// <summary>Twice the endowment when left out; none when null.</summary>
    public Karma? Ceiling { get; init => (field, _givesCeiling) = (value, true); }

    public int? SeasonDays { get; init; }

    public bool GivesCeiling() => _givesCeiling;
}
