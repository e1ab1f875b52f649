using KarmaLane.People.Outbox;
using KarmaLane.Storage.Secrets;
using MimeKit;

namespace KarmaLane.People.Mail;

/// <summary>Keeps each mail as a file named for its id. Only the owner can read it, since it may hold a sign-in link.</summary>
internal sealed class FolderTransport(string folder) : IMailTransport
{
    // The longest line that a mail may have. Up to that, text is not encoded, so a link can be copied from the file.
    private const int LongestLine = 998;

    public Task<string?> Open(CancellationToken cancellation) => Task.FromResult<string?>(null);

    public async Task<Delivery> Send(MimeMessage mail, CancellationToken cancellation)
    {
        try
        {
            Directory.CreateDirectory(folder);
            using var file = new PrivateFile(Path.Combine(folder, $"{mail.MessageId!.Split('@')[0]}.eml"));
            mail.Prepare(EncodingConstraint.EightBit, LongestLine);
            await mail.WriteToAsync(file.Draft, cancellation);
            file.Commit(overwrite: true);
            return Delivery.Sent;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Delivery.Later(error.Message);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
