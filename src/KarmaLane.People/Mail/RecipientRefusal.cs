using System.Text.RegularExpressions;

namespace KarmaLane.People.Mail;

/// <summary>
/// A server that dislikes our sender, our login or our relaying may say so of every recipient, which must not strike off the
/// whole roster. The dotted codes are those of RFC 3463.
/// </summary>
internal static partial class RecipientRefusal
{
    public static bool IsForGood(int status, string text) =>
        status is 501 or 550 or 551 or 553 or 556 && (NoSuchMailbox().IsMatch(text) || !AboutUs().IsMatch(text));

    [GeneratedRegex(@"^5\.1\.(1|2|3|6|10)\b")]
    private static partial Regex NoSuchMailbox();

    [GeneratedRegex(@"^5\.(7\.|1\.[78]\b)|relay|sender|auth", RegexOptions.IgnoreCase)]
    private static partial Regex AboutUs();
}
