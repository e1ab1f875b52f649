using KarmaLane.People.Languages;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Mail;

/// <summary>What a mail says, as plain text. The scheme's name and contact, and the way to stop messages, are added.</summary>
/// <param name="Paragraphs">A link is a paragraph of its own.</param>
internal sealed record Letter(Language Language, string Subject, params IReadOnlyList<string> Paragraphs)
{
    public const string Channel = "mail";

    /// <summary>A mail to queue. The writer of its kind makes the text from its content, when it is sent.</summary>
    public static Message To(string address, int scheme, int? account, string kind, string content, Instant expiresAt) =>
        new(Guid.CreateVersion7(), scheme, account, Channel, address, kind, content, expiresAt);
}

/// <summary>Writes one kind of mail just before it is sent, so that a one-time link in it is never stored.</summary>
internal interface ILetterWriter
{
    string Kind { get; }

    /// <summary>Called for each attempt. A link from an earlier one may have arrived, and should go on working.</summary>
    /// <returns>Null if there is no longer anything to say.</returns>
    Task<Letter?> Write(Message message);
}
