using System.Security.Cryptography;
using KarmaLane.Ledger.Books;
using KarmaLane.People.Outbound;
using KarmaLane.Storage.Secrets;

namespace KarmaLane.People.Webhooks;

public sealed record Webhook(Guid Id, string Url, Instant CreatedAt);

/// <param name="Secret">Shown only this once.</param>
public sealed record NewWebhook(Guid Id, string Url, string Secret);

/// <summary>The addresses to which a scheme's events are posted.</summary>
public sealed class WebhookStore(Database database, Bookkeeper bookkeeper, SigningKeyFile keyFile, AddressGuard guard)
{
    private const int MostInScheme = 20;
    private const int LongestUrl = 2_000;
    private const int SecretBytes = 32;

    public async Task<List<Webhook>> List(SchemeState scheme)
    {
        await using var context = database.Context();
        return await context.Webhooks.Where(row => row.SchemeId == scheme.Id).OrderBy(row => row.Id)
            .Select(row => new Webhook(row.Id, row.Url, row.CreatedAt)).ToListAsync();
    }

    /// <param name="once">An id from a form, so that sending the form again adds no second webhook.</param>
    public async Task<Outcome<NewWebhook>> Add(SchemeState scheme, string url, string author, Guid? once = null)
    {
        var read = ReadUrl(url, guard);
        if (read.Refusal is { } refusal) return refusal;
        var (id, address) = (once ?? Guid.CreateVersion7(), read.Value);

        await using var books = await bookkeeper.Open(scheme.Id);
        var context = books.Context;
        if (await context.Webhooks.AnyAsync(row => row.Id == id)) return Refusal.Conflict("This webhook has been added already.");
        if (await context.Webhooks.CountAsync(row => row.SchemeId == scheme.Id) >= MostInScheme)
        {
            return Refusal.Conflict($"A scheme can have at most {MostInScheme} webhooks. Delete one first.");
        }

        // The lock holds off a replacement of the signing key, which would miss this secret.
        var installation = await context.Installation.FromSql($"SELECT * FROM service.installation FOR SHARE").SingleAsync();
        var secret = RandomNumberGenerator.GetBytes(SecretBytes);
        var box = Sealer.Of(installation, keyFile).Seal(secret);
        var lastEntry = await context.Entries.Where(entry => entry.SchemeId == scheme.Id).MaxAsync(entry => entry.Position);
        context.Webhooks.Add(new WebhookRow(id, scheme.Id, address.AbsoluteUri, box, lastEntry, books.Now));

        // The host alone, since a path may hold the receiver's own secret.
        books.Record(author, $"Added a webhook to {address.Host}");
        await books.Commit(outdatesCaches: false);
        return new NewWebhook(id, address.AbsoluteUri, $"whsec_{Convert.ToBase64String(secret)}");
    }

    /// <summary>Also drops what it has yet to be sent.</summary>
    public async Task<Refusal?> Delete(SchemeState scheme, Guid id, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        var webhook = await books.Context.Webhooks.SingleOrDefaultAsync(row => row.SchemeId == scheme.Id && row.Id == id);
        if (webhook is null) return Refusal.NotFound($"There is no webhook {id}.");

        var address = $"{id}";
        await books.Context.WebhookMessages(scheme.Id).Where(row => row.Address == address).ExecuteDeleteAsync();
        books.Context.Webhooks.Remove(webhook);
        books.Record(author, $"Deleted a webhook to {new Uri(webhook.Url).Host}");
        await books.Commit(outdatesCaches: false);
        return null;
    }

    internal static Outcome<Uri> ReadUrl(string text, AddressGuard guard)
    {
        if (Text.FaultInLine(text, LongestUrl) is { } fault) return Refusal.Invalid("url", fault);
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https") || !HasUsableHost(url))
        {
            return Refusal.Invalid("url", "must be an http or https address, such as https://example.org/karmalane");
        }

        if (url.UserInfo != "") return Refusal.Invalid("url", "must hold no user name or password. Check the signature instead");
        if (guard.MayAllow(url)) return url;
        return Refusal.Invalid("url", new AddressGuard(AllowsPrivate: true).MayAllow(url)
            ? "is a private address, which needs nodes that run with --allow-private-webhooks on"
            : "is a link-local or reserved address, which no webhook may call");
    }

    private static bool HasUsableHost(Uri url)
    {
        try
        {
            return url.Port > 0 && Uri.CheckHostName(url.IdnHost) != UriHostNameType.Unknown;
        }
        catch (UriFormatException)
        {
            // A name that has no ASCII form.
            return false;
        }
    }
}
