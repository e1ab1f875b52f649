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

    /// <summary>A code such as <c>de</c>. Null follows the browser, and in messages the scheme.</summary>
    public string? Language { get; init => field = Give(nameof(Language), Blank(value)); }

    /// <summary>Which results they are told. Null is off.</summary>
    public Notify? Notify { get; init => field = Give(nameof(Notify), value); }

    /// <summary>Whether they are reminded before a cut-off for which they have no bid. Null is no.</summary>
    public bool? Remind { get; init => field = Give(nameof(Remind), value); }

    internal Refusal? Check()
    {
        if (Language is not null && Languages.Language.Find(Language) is null)
        {
            var codes = string.Join(", ", Languages.Language.All.Select(each => each.Code));
            return Refusal.Invalid("language", $"must be one of {codes}");
        }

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

    internal ProfileRow ApplyTo(ProfileRow row) => row with
    {
        Language = _given.Contains(nameof(Language)) ? Languages.Language.Find(Language)?.Code : row.Language,
        Notify = !_given.Contains(nameof(Notify)) ? row.Notify : Notify is Roster.Notify.Off ? null : Notify?.ToWord(),
        Reminds = _given.Contains(nameof(Remind)) ? Remind is true : row.Reminds,
    };

    private static string? Blank(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    private T Give<T>(string name, T value)
    {
        _given.Add(name);
        return value;
    }
}
