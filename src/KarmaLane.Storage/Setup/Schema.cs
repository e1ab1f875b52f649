using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Storage.Setup;

public static class Schema
{
    private const long MigrationLock = 0x4B61726D61;

    /// <summary>
    /// Applies the missing migrations, one node at a time. With none missing, it needs no right to change the schema.
    /// </summary>
    public static Task Migrate(Database database, CancellationToken cancellation) =>
        MigrateTo(last: null, database, cancellation);

    /// <param name="last">Where to stop, if not at the newest.</param>
    internal static async Task MigrateTo(string? last, Database database, CancellationToken cancellation)
    {
        await using var connection = await database.Work.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await RequireSafeSettings(connection);

        // Under another name, so that a long migration is not evicted as a stalled node.
        await connection.Execute("SET LOCAL application_name = 'karmalane migration'");
        await connection.Execute("SELECT pg_advisory_xact_lock(@MigrationLock)", new { MigrationLock });

        await using var context = database.Context();
        context.Database.SetCommandTimeout(Sql.BulkTimeout);
        var known = context.Database.GetMigrations().ToList();
        var applied = (await context.Database.GetAppliedMigrationsAsync(cancellation)).ToList();
        if (applied.Except(known).FirstOrDefault() is { } newer)
        {
            throw Refuse(
                $"The database was upgraded by a newer release of KarmaLane (migration {newer}). " +
                "Run that release or a later one.");
        }

        if (!applied.Contains(last ?? known[^1])) await context.Database.MigrateAsync(last, cancellation);
    }

    internal static string Script(string name)
    {
        using var reader = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static async Task RequireSafeSettings(Npgsql.NpgsqlConnection connection)
    {
        if (connection.PostgreSqlVersion.Major < 15)
        {
            throw Refuse($"KarmaLane needs PostgreSQL 15 or later, not {connection.PostgreSqlVersion}.");
        }

        if (await Show("server_encoding") != "UTF8") throw Refuse("The database's encoding must be UTF8.");

        // The fence on bids takes a lock in one statement and must see, in the next, what was committed meanwhile.
        if (await Show("default_transaction_isolation") != "read committed")
        {
            throw Refuse("The database's default_transaction_isolation must be 'read committed'.");
        }

        // Without the first two, a crash loses acknowledged bids. Without the last, a frozen node's locks cannot be found.
        foreach (var setting in (string[])["fsync", "synchronous_commit", "track_activities"])
        {
            if (await Show(setting) == "off") throw Refuse($"The database's {setting} must not be off.");
        }

        Task<string> Show(string setting) => connection.Single<string>("SELECT current_setting(@setting)", new { setting });
    }

    private static RefusedException Refuse(string message) => new(Refusal.Conflict(message));
}
