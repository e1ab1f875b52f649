using System.Text.RegularExpressions;

namespace KarmaLane.People.Access;

/// <summary>Someone whom the city's provider has vouched for.</summary>
/// <param name="Roles">The values of the roles claim, as they stood at sign-in.</param>
public sealed partial record Citizen(string Subject, string? Name, IReadOnlyList<string> Roles)
{
    /// <summary>How the record names them. People can edit their own name at most providers, so it never stands alone.</summary>
    public string Author => IsCleanLine(Name) ? $"{Name} ({Subject})" : Subject;

    public static bool IsCleanLine(string? text) =>
        !string.IsNullOrWhiteSpace(text) && text.Length <= Limits.Text && !BreaksOrReorders().IsMatch(text);

    // The ranges set the direction of writing, with which a name could rearrange the subject that follows it.
    [GeneratedRegex(@"[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]")]
    private static partial Regex BreaksOrReorders();
}
