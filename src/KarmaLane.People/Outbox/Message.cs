using System.Security.Cryptography;
using System.Text;

namespace KarmaLane.People.Outbox;

/// <param name="Id">The same in every attempt, so that a receiver can tell a repeat.</param>
/// <param name="Account">The commuter whom it is for, if any.</param>
/// <param name="Address">Where its channel sends it.</param>
/// <param name="Content">What its channel makes it from. It holds no secret, since the database's readers can see it.</param>
/// <param name="ExpiresAt">From then on it is not sent.</param>
public sealed record Message(
    Guid Id, int Scheme, int? Account, string Channel, string Address, string Kind, string Content, Instant ExpiresAt)
{
    /// <summary>The same parts give the same id on every node.</summary>
    public static Guid IdOf(FormattableString parts) =>
        new(SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant(parts))).AsSpan(0, 16));
}

/// <summary>How one attempt went.</summary>
public sealed record Delivery(string? Fault, bool IsFinal)
{
    public static Delivery Sent { get; } = new(Fault: null, IsFinal: true);

    public static Delivery Later(string fault) => new(fault, IsFinal: false);

    public static Delivery Never(string fault) => new(fault, IsFinal: true);
}

/// <summary>A way to send messages: mail, push or webhooks.</summary>
public interface IChannel
{
    string Name { get; }

    /// <summary>How long a message stays on show once it is done.</summary>
    Duration History => Duration.Zero;

    /// <summary>More than one for a channel with many receivers, so that a slow one holds up no other.</summary>
    int BatchesAtOnce => 1;

    /// <summary>Tries each of a few messages once, and reports each as soon as it knows.</summary>
    Task Send(IReadOnlyList<Message> messages, Func<Message, Delivery, Task> report, CancellationToken cancellation);
}
