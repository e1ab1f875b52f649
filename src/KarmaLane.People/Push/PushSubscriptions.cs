using KarmaLane.People.Access;

namespace KarmaLane.People.Push;

internal sealed record Subscriber(PushSubscriptionRow Browser, ProfileRow? Profile);

/// <summary>
/// The browsers that take pushes. A subscription belongs to a session, so a device that can no longer act as a commuter
/// is told nothing more about them.
/// </summary>
public sealed class PushSubscriptions(Database database, PushEndpoints endpoints, IClock clock)
{
    private const int MostForCommuter = 10;

    /// <param name="session">The token in the browser's cookie.</param>
    /// <returns>The endpoint, if this session has subscribed.</returns>
    public async Task<string?> Find(SchemeState scheme, int account, string session)
    {
        await using var context = database.Context();
        return await Of(context, scheme, account, session).Select(row => row.Endpoint).FirstOrDefaultAsync();
    }

    /// <summary>Takes the place of this browser's earlier one and, past the limit, of the commuter's oldest.</summary>
    public async Task<Refusal?> Add(SchemeState scheme, int account, string session, BrowserSubscription browser)
    {
        if (browser.Check(endpoints) is { } refusal) return refusal;
        var hash = Tokens.Hash(session);
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();

        // One commuter's requests take turns, so that none is subscribed twice or passes the limit.
        await context.Database.ExecuteSqlAsync(
            $"SELECT FROM service.commuters WHERE scheme_id = {scheme.Id} AND account = {account} FOR UPDATE");
        var own = context.PushSubscriptions.Where(row => row.SchemeId == scheme.Id && row.Account == account);
        await own.Where(row => row.Session == hash || row.Endpoint == browser.Endpoint).ExecuteDeleteAsync();
        await own.OrderByDescending(row => row.Id).Skip(MostForCommuter - 1).ExecuteDeleteAsync();
        context.PushSubscriptions.Add(new PushSubscriptionRow(
            Guid.CreateVersion7(), scheme.Id, account, browser.Endpoint, browser.PublicKey, browser.AuthSecret, hash,
            clock.GetCurrentInstant()));
        await context.SaveChangesAsync();
        await transaction.CommitAsync();
        return null;
    }

    public async Task Remove(SchemeState scheme, int account, string session)
    {
        await using var context = database.Context();
        await Of(context, scheme, account, session).ExecuteDeleteAsync();
    }

    public async Task ForgetEnded()
    {
        await using var context = database.Context();
        var live = Live(context);
        await context.PushSubscriptions.Where(row => !live.Any(each => each.Id == row.Id)).ExecuteDeleteAsync();
    }

    /// <summary>Those of the ids whose sessions still act as their commuters.</summary>
    internal async Task<Dictionary<Guid, Subscriber>> Live(Guid[] ids)
    {
        await using var context = database.Context();
        var subscribers = from row in Live(context)
                          where ids.Contains(row.Id)
                          from profile in context.Profiles
                              .Where(each => each.SchemeId == row.SchemeId && each.Account == row.Account).DefaultIfEmpty()
                          select new Subscriber(row, profile);
        return await subscribers.ToDictionaryAsync(each => each.Browser.Id);
    }

    internal async Task Forget(Guid id)
    {
        await using var context = database.Context();
        await context.PushSubscriptions.Where(row => row.Id == id).ExecuteDeleteAsync();
    }

    private static IQueryable<PushSubscriptionRow> Of(LedgerContext context, SchemeState scheme, int account, string session)
    {
        var hash = Tokens.Hash(session);
        return context.PushSubscriptions.Where(row => row.SchemeId == scheme.Id && row.Account == account && row.Session == hash);
    }

    // A session rests on a key, which can be revoked, or on a city account, which can be unlinked.
    private IQueryable<PushSubscriptionRow> Live(LedgerContext context)
    {
        var now = clock.GetCurrentInstant();
        return from row in context.PushSubscriptions
               join session in context.Sessions on row.Session equals session.Hash
               join commuter in context.Commuters
                   on new { row.SchemeId, row.Account } equals new { commuter.SchemeId, commuter.Account }
               let isLinked = context.Profiles.Any(profile =>
                   profile.SchemeId == row.SchemeId && profile.Account == row.Account && profile.Subject == session.Subject)
               where session.ExpiresAt > now
               where session.Subject == null
                   ? context.Keys.Any(key => key.Id == session.KeyId && key.RevokedAt == null)
                   : session.Subject == commuter.Id || isLinked
               select row;
    }
}
