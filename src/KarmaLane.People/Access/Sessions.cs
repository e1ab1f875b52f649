namespace KarmaLane.People.Access;

/// <summary>Who is behind a session: the holder of a key, or else a citizen.</summary>
public sealed record Session(Caller? KeyHolder, Citizen? Citizen)
{
    /// <summary>A working day for staff, and a month for a commuter's phone.</summary>
    public Duration Lifetime =>
        KeyHolder?.Role == Role.Commuter || Citizen?.Roles.Count == 0 ? Duration.FromDays(30) : Duration.FromHours(12);
}

/// <summary>
/// Browser sessions, and the one-time links that start them. Only a token's hash is stored, so reading the database lets
/// nobody in. A session is looked up with its key on every request, so it ends on all nodes when the key is revoked.
/// </summary>
public sealed class Sessions(Database database, IClock clock)
{
    public const int LinkDays = 7;

    /// <returns>The token for the cookie.</returns>
    public Task<string> Start(Session session) => Add(new SessionRow(
        [], session.KeyHolder is { } holder ? Guid.Parse(holder.Id) : null, session.Citizen?.Subject, session.Citizen?.Name,
        [.. session.Citizen?.Roles ?? []], IsLink: false, clock.GetCurrentInstant() + session.Lifetime));

    /// <returns>The token for a link that signs in once, with that key's rights.</returns>
    public Task<string> Invite(Guid key) =>
        Add(new SessionRow([], key, null, null, [], IsLink: true, clock.GetCurrentInstant() + Duration.FromDays(LinkDays)));

    public Task<Session?> Find(string token) => Find(token, isLink: false);

    /// <summary>Whom a link would sign in. Looking does not use it up.</summary>
    public Task<Session?> FindLink(string token) => Find(token, isLink: true);

    /// <summary>Of several who use one link at once, only one gets its session.</summary>
    public async Task<Session?> UseLink(string token) =>
        await FindLink(token) is { } session && await End(token) ? session : null;

    public async Task<bool> End(string token)
    {
        var hash = Tokens.Hash(token);
        await using var context = database.Context();
        return await context.Sessions.Where(row => row.Hash == hash).ExecuteDeleteAsync() > 0;
    }

    public async Task ForgetExpired()
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.Context();
        await context.Sessions.Where(row => row.ExpiresAt <= now).ExecuteDeleteAsync();
    }

    private async Task<string> Add(SessionRow row)
    {
        var token = Tokens.New();
        await using var context = database.Context();
        context.Sessions.Add(row with { Hash = Tokens.Hash(token) });
        await context.SaveChangesAsync();
        return token;
    }

    private async Task<Session?> Find(string token, bool isLink)
    {
        var (hash, now) = (Tokens.Hash(token), clock.GetCurrentInstant());
        await using var context = database.Context();
        var found = await (from row in context.Sessions
                           where row.Hash == hash && row.IsLink == isLink && row.ExpiresAt > now
                           from key in context.Keys.Where(key => key.Id == row.KeyId && key.RevokedAt == null).DefaultIfEmpty()
                           select new { row, key }).SingleOrDefaultAsync();
        return found switch
        {
            { row: { Subject: { } subject } row } => new Session(null, new Citizen(subject, row.Name, row.Roles)),
            { key: { } key } => new Session(Caller.OfKey(key.Id, key.Role, key.Scheme, key.Commuter, key.Name), null),
            _ => null,
        };
    }
}
