namespace KarmaLane.People.Access;

/// <summary>Who is behind a session: the holder of a key, or else a citizen.</summary>
public sealed record Session(Caller? KeyHolder, Citizen? Citizen)
{
    /// <summary>A working day for staff, and a month for a commuter's phone.</summary>
    public Duration Lifetime => IsStaff ? Duration.FromHours(12) : CommuterLifetime;

    public static Duration CommuterLifetime { get; } = Duration.FromDays(30);

    public bool IsStaff => KeyHolder is { Role: not Role.Commuter } || Citizen is { Roles.Count: > 0 };

    public bool IsCommuter => KeyHolder is null or { Role: Role.Commuter };
}

/// <summary>A session that a browser holds.</summary>
/// <param name="Commuter">Whom it stands for on the roster of the scheme that was asked about, if anyone.</param>
/// <param name="SeenAt">When its use was last noted.</param>
public sealed record HeldSession(string Token, Session Session, string? Commuter, Instant? SeenAt);

/// <summary>
/// Browser sessions, and the one-time links that start them. Only a token's hash is stored, so reading the database lets
/// nobody in. A session is looked up with its key on every request, so it ends on all nodes when the key is revoked.
/// </summary>
public sealed class Sessions(Database database, IClock clock)
{
    public const int LinkDays = 7;

    private static readonly Duration NotedEvery = Duration.FromHours(1);

    /// <param name="device">What the commuter will know it by.</param>
    /// <returns>The token for the cookie.</returns>
    public async Task<string> Start(Session session, string? device = null)
    {
        var now = clock.GetCurrentInstant();
        await using (var context = database.Context()) await NoteSignIn(context, session, now);
        return await Add(new SessionRow(
            [], session.KeyHolder is { } holder ? Guid.Parse(holder.Id) : null, session.Citizen?.Subject, session.Citizen?.Name,
            [.. session.Citizen?.Roles ?? []], IsLink: false, now + session.Lifetime, StartedAt: now, SeenAt: now, device));
    }

    /// <returns>The token for a link that signs in once, with that key's rights.</returns>
    public Task<string> Invite(Guid key) =>
        Add(new SessionRow([], key, null, null, [], IsLink: true, clock.GetCurrentInstant() + Duration.FromDays(LinkDays)));

    /// <summary>Those of the tokens' sessions that still hold, in the same order.</summary>
    public Task<List<HeldSession>> Find(IReadOnlyList<string> tokens, string? scheme) => Find(tokens, scheme, isLink: false);

    /// <summary>Whom a link would sign in. Looking does not use it up.</summary>
    public async Task<Session?> FindLink(string token) => (await Find([token], null, isLink: true)).FirstOrDefault()?.Session;

    /// <summary>
    /// Notes that a session is in use, and gives a commuter's a whole lifetime again. That of staff is not extended, so that
    /// roles are read afresh from the provider and an open console does not stay open.
    /// </summary>
    /// <returns>Whether it wrote, which it does at most once an hour.</returns>
    public async Task<bool> Use(HeldSession held)
    {
        var (hash, now, session) = (Tokens.Hash(held.Token), clock.GetCurrentInstant(), held.Session);
        if (now - held.SeenAt < NotedEvery) return false;

        Instant? extended = session.IsStaff ? null : now + session.Lifetime;
        await using var context = database.Context();
        await context.Sessions.Where(row => row.Hash == hash).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.SeenAt, now)
            .SetProperty(row => row.ExpiresAt, row => extended ?? row.ExpiresAt));

        // The session may come from release 1, or be older than the enrolment.
        await NoteSignIn(context, session, now);
        return true;
    }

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

    private static async Task NoteSignIn(LedgerContext context, Session session, Instant now)
    {
        if (!session.IsCommuter) return;

        // A city account stands for its subject in every scheme. One that was linked had signed in before.
        var (scheme, commuter) = (session.KeyHolder?.Scheme, session.KeyHolder?.Commuter ?? session.Citizen!.Subject);
        await context.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO service.profiles (scheme_id, account, reminds, signed_in_at)
            SELECT commuters.scheme_id, commuters.account, false, {now}
            FROM ledger.schemes JOIN service.commuters ON commuters.scheme_id = schemes.id AND commuters.id = {commuter}
            WHERE schemes.slug = coalesce({scheme}::text, schemes.slug)
            ON CONFLICT (scheme_id, account) DO UPDATE SET signed_in_at = {now} WHERE profiles.signed_in_at IS NULL
            """);
    }

    private async Task<string> Add(SessionRow row)
    {
        var token = Tokens.New();
        await using var context = database.Context();
        context.Sessions.Add(row with { Hash = Tokens.Hash(token) });
        await context.SaveChangesAsync();
        return token;
    }

    private async Task<List<HeldSession>> Find(IReadOnlyList<string> tokens, string? scheme, bool isLink)
    {
        if (tokens is []) return [];
        var (hashes, now) = (tokens.Select(Tokens.Hash).ToArray(), clock.GetCurrentInstant());
        await using var context = database.Context();
        var found = await (from row in context.Sessions
                           where hashes.Contains(row.Hash) && row.IsLink == isLink && row.ExpiresAt > now
                           from key in context.Keys.Where(key => key.Id == row.KeyId && key.RevokedAt == null).DefaultIfEmpty()
                           select new { row, key }).ToListAsync();

        List<HeldSession> held = [];
        foreach (var (token, hash) in tokens.Zip(hashes))
        {
            switch (found.Find(each => each.row.Hash.SequenceEqual(hash)))
            {
                case { row: { Subject: { } subject } row }:
                    var commuter = scheme is null ? null : await CityAccounts.CommuterOf(context, scheme, subject);
                    held.Add(new(token, new Session(null, new Citizen(subject, row.Name, row.Roles)), commuter, row.SeenAt));
                    break;
                case { key: { } key, row: var row }:
                    var holder = Caller.OfKey(key.Id, key.Role, key.Scheme, key.Commuter, key.Name);
                    held.Add(new(token, new Session(holder, null), key.Scheme == scheme ? key.Commuter : null, row.SeenAt));
                    break;
            }
        }

        return held;
    }
}
