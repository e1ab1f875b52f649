using System.Buffers;
using MimeKit;

namespace KarmaLane.People.Mail;

public static class Mailboxes
{
    // What would let text be read as a name, a comment, a group or a second address.
    private static readonly SearchValues<char> Syntax = SearchValues.Create("<>()[],;:\\\"");

    /// <summary>Whether mail can be sent to it. A roster takes anything with an @ in it.</summary>
    public static bool IsValid(string address) => Parse(address) is not null;

    /// <returns>Null unless the text is one bare address.</returns>
    internal static MailboxAddress? Parse(string text)
    {
        text = text.Trim();
        if (text.Split('@') is not [{ Length: > 0 }, { Length: > 0 }] || text.AsSpan().ContainsAny(Syntax)) return null;
        if (text.Any(letter => char.IsWhiteSpace(letter) || char.IsControl(letter))) return null;
        return MailboxAddress.TryParse(text, out var mailbox) ? mailbox : null;
    }
}
