using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;

namespace KarmaLane.People.Roster;

/// <param name="Strategy">The commuter's own choice, or else the scheme's.</param>
public sealed record Commuter(
    string Id, int Account, string? Name, string? Email, IReadOnlyList<string> Plates, string? Tag,
    Strategy Strategy, Karma Balance, double Multiplier)
{
    /// <summary>Null until they choose one.</summary>
    public string? Language { get; init; }

    public Notify Notify { get; init; }

    /// <summary>Whether they are reminded before a cut-off for which they have no bid.</summary>
    public bool Remind { get; init; }

    /// <summary>Why their address was refused for good, if it was. No mail goes to it then.</summary>
    public string? EmailFault { get; init; }
}

/// <summary>Someone on the roster, who may have left.</summary>
public sealed record Listed(Commuter Commuter, bool Enrolled);

/// <summary>A person on the roster, enrolled or gone, with their account.</summary>
internal sealed record KnownCommuter(CommuterRow Row, long Micro, double? Multiplier, ProfileRow? Profile = null)
{
    public bool Enrolled => Row.LeftWith is null;

    public Karma Balance => new(Micro);

    public Commuter View(SchemeState scheme) => new(
        Row.Id, Row.Account, Row.Name, Row.Email, Row.Plates, Row.Tag,
        Row.Strategy is null ? scheme.Rules.Strategy : Words.Parse<Strategy>(Row.Strategy),
        Balance, scheme.Advisor.StateOf(Balance, new Learning(Multiplier, null)).Multiplier)
    {
        Language = Profile?.Language,
        Notify = Profile?.Notify is { } notify ? Words.Parse<Notify>(notify) : Notify.Off,
        Remind = Profile?.Reminds ?? false,
        EmailFault = Profile?.MailFault,
    };
}
