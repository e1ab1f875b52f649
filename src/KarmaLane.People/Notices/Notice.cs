using System.Text.Json;
using KarmaLane.People.Languages;

namespace KarmaLane.People.Notices;

/// <summary>What a commuter is told, by mail and by push. It never holds an urgency or a bid.</summary>
/// <param name="Path">The page that says more.</param>
internal sealed record Notice(string Title, string Body, string Path)
{
    public const string Result = "result";
    public const string Correction = "correction";
    public const string Reminder = "reminder";

    /// <summary>Asked again at each attempt, since the commuter may have turned it off while it waited.</summary>
    public static bool IsWanted(string kind, ProfileRow? profile) =>
        kind == Reminder ? profile is { Reminds: true } : profile?.Notify is not null;

    public static Notice Parse(string json) => JsonSerializer.Deserialize<Notice>(json, JsonSerializerOptions.Web)!;

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}

/// <summary>One thing to tell one commuter, once their language is known.</summary>
internal sealed record Draft(int Account, bool IsForWinner, Instant ExpiresAt, Func<Language, (string Title, string Body)> Write);
