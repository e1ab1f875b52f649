using MimeKit;

namespace KarmaLane.Rig.Mail;

public sealed record ReceivedMail(string Raw, MimeMessage Mail)
{
    public string To => Mail.To.Mailboxes.Single().Address;

    public string Id => Mail.MessageId!;

    public string Subject => Mail.Subject!;

    public string Text => Mail.TextBody!;

    /// <summary>The first link in its text.</summary>
    public Uri Link => new(Text.Split('\n').First(line => line.StartsWith("http", StringComparison.Ordinal)).Trim());

    /// <summary>Read from one line of the mail as it came, as a simple mail program would.</summary>
    public Uri Unsubscribe =>
        new(Raw.Split('\n').Single(line => line.StartsWith("List-Unsubscribe: ", StringComparison.Ordinal)).Split('<', '>')[1]);
}

/// <summary>A folder of mail: a server's, or a node's outbox.</summary>
public sealed class MailFolder(string folder)
{
    private readonly Dictionary<string, ReceivedMail> _read = [];

    public static MailFolder Of(TestNode node) => new(Path.Join(node.Folder, "outbox"));

    /// <summary>Oldest first.</summary>
    public List<ReceivedMail> All() => Directory.Exists(folder)
        ? [.. Directory.GetFiles(folder, "*.eml").OrderBy(File.GetLastWriteTimeUtc).Select(Read)]
        : [];

    public List<ReceivedMail> For(string address) => All().FindAll(mail => mail.To == address);

    /// <returns>The last of them.</returns>
    public async Task<ReceivedMail> Await(string address, int count = 1)
    {
        await Wait.Until($"{address} has {count} mail", () => For(address).Count >= count);
        return For(address)[count - 1];
    }

    private ReceivedMail Read(string path) => _read.TryGetValue(path, out var known)
        ? known
        : _read[path] = new ReceivedMail(File.ReadAllText(path), MimeMessage.Load(path));
}
