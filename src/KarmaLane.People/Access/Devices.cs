using KarmaLane.Core.Json;

namespace KarmaLane.People.Access;

/// <summary>A key, or a sign-in link.</summary>
/// <param name="MadeBy">The member of staff who made it. Null for a link that was mailed to the commuter.</param>
public sealed record Credential(Guid Id, string? Name, bool IsLink, string? MadeBy, Instant MadeAt);

/// <summary>A browser that is signed in. One from release 1 has no name and no start.</summary>
/// <param name="Through">Null for the city's account.</param>
public sealed record Device(Guid Id, string? Name, Instant? StartedAt, Instant? SeenAt, Credential? Through);

/// <summary>All that can act as one commuter.</summary>
/// <param name="Open">Keys, and links that have not been used.</param>
/// <param name="Past">The latest that staff made and that no longer work, so that a short visit cannot be hidden.</param>
/// <param name="Apps">The scheme's keys that act for all its commuters.</param>
/// <param name="CityAccount">The subject that the commuter has linked.</param>
public sealed record AccessList(
    IReadOnlyList<Device> Devices, IReadOnlyList<Credential> Open, IReadOnlyList<Credential> Past,
    IReadOnlyList<Credential> Apps, string? CityAccount);

/// <summary>Shows a commuter who can act as them, and ends any of it.</summary>
public sealed class Devices(Database database, IClock clock)
{
    private const int MostPast = 50;

    public static Guid IdOf(HeldSession held) => IdOf(Tokens.Hash(held.Token));

    /// <summary>Each list is newest first.</summary>
    public async Task<AccessList> List(SchemeState scheme, string commuter)
    {
        await using var context = database.Context();
        var keys = await KeysOf(context, scheme, commuter).OrderByDescending(key => key.CreatedAt).ToListAsync();
        var linked = await LinkedTo(context, scheme, commuter);
        var sessions = await SessionsOf(context, scheme, commuter, linked);
        var app = Role.App.ToWord();
        var apps = await context.Keys.Where(key => key.Scheme == scheme.Slug && key.Commuter == null)
            .Where(key => key.Role == app && key.RevokedAt == null).OrderByDescending(key => key.CreatedAt).ToListAsync();

        var devices = from row in sessions
                      where !row.IsLink
                      orderby row.SeenAt descending
                      let key = keys.Find(key => key.Id == row.KeyId)
                      select new Device(IdOf(row.Hash), row.Device, row.StartedAt, row.SeenAt, key is null ? null : View(key));
        var open = keys.FindAll(key => key.IsLink
            ? sessions.Exists(row => row.KeyId == key.Id && row.IsLink)
            : key.RevokedAt is null);
        var past = keys.Except(open).Where(key => key.CreatedBy is not null && !sessions.Exists(row => row.KeyId == key.Id));
        return new([.. devices], open.ConvertAll(View), [.. past.Take(MostPast).Select(View)], apps.ConvertAll(View), linked);
    }

    /// <summary>Does nothing unless it is the commuter's own.</summary>
    public async Task SignOut(SchemeState scheme, string commuter, Guid device)
    {
        await using var context = database.Context();
        var sessions = await SessionsOf(context, scheme, commuter, await LinkedTo(context, scheme, commuter));
        if (sessions.Find(row => IdOf(row.Hash) == device) is not { } ended) return;
        await context.Sessions.Where(row => row.Hash == ended.Hash).ExecuteDeleteAsync();
    }

    /// <summary>Ends a key or a link, with its sessions. Does nothing unless it is the commuter's own.</summary>
    public async Task Revoke(SchemeState scheme, string commuter, Guid credential)
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        var revoked = await KeysOf(context, scheme, commuter).Where(key => key.Id == credential && key.RevokedAt == null)
            .ExecuteUpdateAsync(set => set.SetProperty(key => key.RevokedAt, now));
        if (revoked == 0) return;
        await Keys.CountRevocation(context);
        await transaction.CommitAsync();
    }

    private static Guid IdOf(byte[] hash) => new(hash.AsSpan(0, 16));

    private static Credential View(KeyRow key) => new(key.Id, key.Name, key.IsLink, key.CreatedBy, key.CreatedAt);

    private static IQueryable<KeyRow> KeysOf(LedgerContext context, SchemeState scheme, string commuter) =>
        context.Keys.Where(key => key.Scheme == scheme.Slug && key.Commuter == commuter);

    private static Task<string?> LinkedTo(LedgerContext context, SchemeState scheme, string commuter) =>
        (from row in context.Commuters
         where row.SchemeId == scheme.Id && row.Id == commuter
         join profile in context.Profiles on new { row.SchemeId, row.Account } equals new { profile.SchemeId, profile.Account }
         select profile.Subject).SingleOrDefaultAsync();

    private Task<List<SessionRow>> SessionsOf(LedgerContext context, SchemeState scheme, string commuter, string? linked)
    {
        var now = clock.GetCurrentInstant();
        var byKey = from key in KeysOf(context, scheme, commuter)
                    where key.RevokedAt == null
                    join row in context.Sessions on key.Id equals row.KeyId
                    select row;
        var byCity = context.Sessions.Where(row => row.Subject != null && (row.Subject == commuter || row.Subject == linked));
        return byKey.Concat(byCity).Where(row => row.ExpiresAt > now).ToListAsync();
    }
}
