using System.Security.Cryptography;
using System.Text.Json;
using KarmaLane.People.Outbox;
using Microsoft.AspNetCore.DataProtection;

namespace KarmaLane.People.Mail;

/// <summary>
/// The link in each mail that stops more of them. It needs no sign-in, does nothing else, and holds for as long as the
/// commuter has the address that it went to.
/// </summary>
public sealed class Unsubscribing(IDataProtectionProvider protection, Database database, IClock clock)
{
    private readonly IDataProtector _protector = protection.CreateProtector("unsubscribe");

    public bool Recognises(SchemeState scheme, string? token) => Read(scheme, token) is not null;

    /// <summary>Turns off results and reminders, and further invitations. A sign-in link is still sent when asked for.</summary>
    /// <returns>False if the token is not one of ours.</returns>
    public async Task<bool> Stop(SchemeState scheme, string? token)
    {
        if (Read(scheme, token) is not { } subscriber) return false;

        await using var context = database.Context();
        var address = await context.Commuters.Where(row => row.SchemeId == scheme.Id && row.Account == subscriber.Account)
            .Select(row => row.Email).SingleOrDefaultAsync();
        if (address is null || Fingerprint(address) != subscriber.Address) return true;

        await context.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO service.profiles (scheme_id, account, reminds, unsubscribed_at)
            SELECT scheme_id, account, false, {clock.GetCurrentInstant()} FROM service.commuters
            WHERE scheme_id = {scheme.Id} AND account = {subscriber.Account} FOR SHARE
            ON CONFLICT (scheme_id, account) DO UPDATE
            SET notify = NULL, reminds = false, unsubscribed_at = excluded.unsubscribed_at
            """);
        return true;
    }

    internal string PathFor(SchemeState scheme, Message message)
    {
        var token = For(scheme).Protect(JsonSerializer.Serialize(new Subscriber(message.Account, Fingerprint(message.Address))));
        return $"/schemes/{scheme.Slug}/unsubscribe?token={token}";
    }

    private static Guid Fingerprint(string address) => Message.IdOf($"{address.ToUpperInvariant()}");

    private IDataProtector For(SchemeState scheme) => _protector.CreateProtector(scheme.Slug);

    private Subscriber? Read(SchemeState scheme, string? token)
    {
        try
        {
            return token is null ? null : JsonSerializer.Deserialize<Subscriber>(For(scheme).Unprotect(token));
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    private sealed record Subscriber(int? Account, Guid Address);
}
