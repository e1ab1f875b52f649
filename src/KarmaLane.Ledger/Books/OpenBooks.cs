namespace KarmaLane.Ledger.Books;

/// <summary>One transaction on one scheme, under its lock. Disposing of it without a commit undoes everything.</summary>
internal sealed class OpenBooks(LedgerContext context, IClock clock) : IAsyncDisposable
{
    private SemaphoreSlim? _turn;

    public LedgerContext Context => context;

    public NpgsqlConnection Connection => context.Connection;

    /// <summary>The scheme as it stood when the lock was taken.</summary>
    public SchemeState Scheme { get; private set; } = null!;

    public LogWriter Log { get; private set; } = null!;

    /// <summary>The instant at which the lock was taken, and of everything written under it.</summary>
    public Instant Now { get; private set; }

    public async Task<NpgsqlConnection> Connect()
    {
        if (context.Database.CurrentTransaction is null) await context.Database.BeginTransactionAsync();
        return Connection;
    }

    public async Task Lock(int scheme, SemaphoreSlim turn, TimeSpan patience)
    {
        _turn = turn;
        await (await Connect()).LimitLockWaits(patience);
        var locked = await Connection.Query(
            "SELECT FROM ledger.schemes WHERE id = @scheme FOR UPDATE", row => true, new { scheme });

        // Only a database that went back can lack it.
        if (locked is []) throw new RefusedException(Outage.Refusal);

        // Never from a cache: what is written here cannot be taken back.
        Scheme = await context.LoadScheme(scheme);
        Now = clock.GetCurrentInstant();
        Log = new LogWriter(context, scheme, Scheme.Open, Scheme.Rules.Endowment, Now);
    }

    public Task<int> LastAccount() => context.LastAccount(Scheme.Id);

    /// <summary>Records who did what. The description names accounts, never people, so that erasure need not touch it.</summary>
    public void Record(string author, string description, string? reason = null) =>
        context.Actions.Add(new ActionRow(0, Scheme.Slug, Now, author, description, reason));

    /// <param name="outdatesCaches">False only for a change that no grain or node can have cached, such as a newcomer.</param>
    public async Task Commit(bool outdatesCaches = true)
    {
        await context.SaveChangesAsync();
        if (outdatesCaches)
        {
            await Connection.Execute("UPDATE ledger.schemes SET revision = revision + 1 WHERE id = @Id", new { Scheme.Id });
        }

        await context.Database.CommitTransactionAsync();
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await context.DisposeAsync();
        }
        finally
        {
            _turn?.Release();
        }
    }
}
