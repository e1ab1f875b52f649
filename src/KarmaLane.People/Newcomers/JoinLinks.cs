using System.Security.Cryptography;
using System.Text.Json;
using KarmaLane.People.Languages;
using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;
using Microsoft.AspNetCore.DataProtection;

namespace KarmaLane.People.Newcomers;

/// <summary>
/// The mailed link that proves an address. It carries the address itself, so nothing is kept about someone who never answers.
/// </summary>
public sealed class JoinLinks(IDataProtectionProvider protection, Database database, IClock clock)
{
    public const int Hours = 24;

    internal const string Kind = "join";

    private readonly IDataProtector _protector = protection.CreateProtector(Kind);

    /// <summary>The same mail goes whether the roster has the address or not. Only its reader learns which.</summary>
    public async Task Send(SchemeState scheme, string address, Language language)
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        await context.Queue([Letter.To(address, scheme.Id, null, Kind, language.Code, now + Duration.FromHours(Hours))], now);
        await transaction.CommitAsync();
    }

    /// <returns>The address that the token proves, or null.</returns>
    public string? Read(string scheme, string? token)
    {
        try
        {
            var proof = JsonSerializer.Deserialize<Proof>(For(scheme).Unprotect(token ?? ""))!;
            return proof.Until > clock.GetCurrentInstant().ToUnixTimeSeconds() ? proof.Address : null;
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    public string PathFor(string scheme, string address)
    {
        var proof = new Proof(address, (clock.GetCurrentInstant() + Duration.FromHours(Hours)).ToUnixTimeSeconds());
        return $"/schemes/{scheme}/join/confirm?token={For(scheme).Protect(JsonSerializer.Serialize(proof))}";
    }

    private IDataProtector For(string scheme) => _protector.CreateProtector(scheme);

    private sealed record Proof(string Address, long Until);
}
