using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;

namespace KarmaLane.People.Roster;

/// <summary>A commuter's details. A field that is left out stays as it is; null clears it.</summary>
public sealed class CommuterChange
{
    private readonly HashSet<string> _given = [];

    public string? Name { get; init => field = Give(nameof(Name), Blank(value)); }

    public string? Email { get; init => field = Give(nameof(Email), Blank(value)); }

    public IReadOnlyList<string?>? Plates { get; init => field = Give(nameof(Plates), value); }

    public string? Tag { get; init => field = Give(nameof(Tag), Blank(value)); }

    /// <summary>Null follows the scheme's strategy.</summary>
    public Strategy? Strategy { get; init => field = Give(nameof(Strategy), value); }

    internal Refusal? Check()
    {
        if (Text.FaultInLine(Name) is { } name) return Refusal.Invalid("name", name);
        if (Email is not null && Details.FaultInEmail(Email) is { } email) return Refusal.Invalid("email", email);
        if (Tag is not null && Details.FaultInPlateOrTag(Tag) is { } tag) return Refusal.Invalid("tag", tag);
        if (Plates?.Count > Limits.Plates) return Refusal.Invalid("plates", $"must list at most {Limits.Plates} plates");
        foreach (var (index, plate) in (Plates ?? []).Index())
            if (Details.FaultInPlateOrTag(plate) is { } fault) return Refusal.Invalid($"plates[{index}]", fault);
        return null;
    }

    internal CommuterRow ApplyTo(CommuterRow row) => row with
    {
        Name = _given.Contains(nameof(Name)) ? Name : row.Name,
        Email = _given.Contains(nameof(Email)) ? Email : row.Email,
        Plates = _given.Contains(nameof(Plates))
            ? [.. (Plates ?? []).Select(plate => plate!.Trim()).DistinctBy(Details.Fold)]
            : row.Plates,
        Tag = _given.Contains(nameof(Tag)) ? Tag : row.Tag,
        Strategy = _given.Contains(nameof(Strategy)) ? Strategy?.ToWord() : row.Strategy,
    };

    private static string? Blank(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    private T Give<T>(string name, T value)
    {
        _given.Add(name);
        return value;
    }
}
