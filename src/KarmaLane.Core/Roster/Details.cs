using System.Text;

namespace KarmaLane.Core.Roster;

/// <summary>Checks on a commuter's personal details. Each gives the cause of a fault, or null.</summary>
public static class Details
{
    /// <summary>An id is any text that can stand as one segment of an address.</summary>
    public static string? FaultInId(string? id) => id switch
    {
        null or "" => "is required",
        "." or ".." => "cannot be only dots",
        _ when id.AsSpan().ContainsAny('/', '\\') => "cannot hold a slash",
        _ when id.AsSpan().Trim().Length != id.Length => "cannot start or end with a space",
        _ => Text.FaultInLine(id, Limits.CommuterId),
    };

    public static string? FaultInEmail(string email) =>
        Text.FaultInLine(email) ?? (email.IndexOf('@', StringComparison.Ordinal) is var at && at > 0 && at < email.Length - 1 ? null : "must be an e-mail address");

    public static string? FaultInPlateOrTag(string? text) =>
        Text.FaultInLine(text, Limits.PlateOrTag) ?? (Fold(text ?? "").Length > 0 ? null : "must hold a letter or a digit");

    /// <summary>The form in which plates and tags are compared: letters and digits only, in upper case.</summary>
    public static string Fold(string plateOrTag)
    {
        var folded = new StringBuilder(plateOrTag.Length);
        foreach (var character in plateOrTag)
        {
            if (char.IsLetterOrDigit(character)) folded.Append(char.ToUpperInvariant(character));
        }

        return folded.ToString();
    }
}
