using System.Text;
using KarmaLane.People.Outbox;
using MimeKit;

namespace KarmaLane.People.Mail;

/// <summary>Makes a queued message into a mail: its letter, who it is from, and how to stop more.</summary>
internal sealed class MailComposer(
    IEnumerable<ILetterWriter> writers, Letterheads letterheads, Unsubscribing unsubscribing, MailSettings settings,
    PublicUrl site, IClock clock)
{
    private readonly Dictionary<string, ILetterWriter> _writers = writers.ToDictionary(writer => writer.Kind);

    /// <returns>Null if there is no longer anything to say.</returns>
    public async Task<MimeMessage?> Compose(Message message, MailboxAddress to)
    {
        if (await _writers[message.Kind].Write(message) is not { } letter) return null;

        var head = await letterheads.For(message);
        var stop = message.Account is null ? null : site.Of(unsubscribing.PathFor(head.Scheme, message));
        var from = new MailboxAddress(OneLine(head.Name), settings.From);
        var mail = new MimeMessage
        {
            From = { from },
            To = { to },
            Subject = OneLine(letter.Subject),
            Date = clock.GetCurrentInstant().ToDateTimeOffset(),
            MessageId = $"{message.Id:N}@{from.GetAddress(idnEncode: true).Split('@')[1]}",
            Body = new TextPart { Text = string.Join("\n\n", [.. letter.Paragraphs, Footer(letter, head, stop)]) },
        };
        mail.Headers.Add(HeaderId.ContentLanguage, letter.Language.Code);
        mail.Headers.Add(HeaderId.AutoSubmitted, "auto-generated");
        if (stop is not null) OfferOneClick(mail, stop);
        return mail;
    }

    private static string Footer(Letter letter, Letterhead head, string? stop)
    {
        var L = letter.Language;
        List<string> lines = ["-- ", head.Name];
        if (head.Settings.Contact is { } contact) lines.Add(L["Questions? Contact: {0}", contact]);
        if (stop is not null) lines.AddRange(L["To stop these messages, open this link:"], stop);
        return string.Join('\n', lines) + "\n";
    }

    // RFC 8058. The value is set raw, since some mail programs cannot follow a link that is folded over two lines.
    private static void OfferOneClick(MimeMessage mail, string stop)
    {
        var link = new Header(HeaderId.ListUnsubscribe, "");
        link.SetRawValue(Encoding.UTF8.GetBytes($" <{stop}>\r\n"));
        mail.Headers.Add(link);
        mail.Headers.Add(HeaderId.ListUnsubscribePost, "List-Unsubscribe=One-Click");
    }

    // A mail program would decode "=?" as the start of an encoded word, which can hold anything.
    private static string OneLine(string text) => text.ReplaceLineEndings(" ").Replace("=?", "= ?", StringComparison.Ordinal);
}
