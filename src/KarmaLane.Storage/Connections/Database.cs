using KarmaLane.Storage.Model;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace KarmaLane.Storage.Connections;

/// <summary>A node's connections to PostgreSQL. Nothing relies on session state, so a pooler in transaction mode works.</summary>
public sealed class Database : IAsyncDisposable
{
    internal const string ApplicationName = "karmalane";

    private const int WorkConnections = 16;
    private const int BiddingConnections = 4;
    private const int QuickConnections = 6;

    private const string ReadOnlyQuery = "SELECT current_setting('transaction_read_only')::boolean";

    private readonly bool _onlyReads;
    private readonly DbContextOptions<LedgerContext> _options;
    private readonly DbContextOptions<LedgerContext> _quickOptions;

    /// <param name="onlyReads">Whether a standby will do.</param>
    public Database(string connectionString, bool onlyReads = false)
    {
        _onlyReads = onlyReads;
        Work = Connect(connectionString, "work", settings =>
        {
            // A migration holds its lock on one connection, and runs on another.
            settings.MaxPoolSize = settings.ShouldSerialize("Maximum Pool Size")
                ? Math.Max(2, settings.MaxPoolSize)
                : WorkConnections;
        });
        Bidding = Connect(connectionString, "bidding", settings =>
        {
            settings.MinPoolSize = 0;
            settings.MaxPoolSize = BiddingConnections;
        });
        Quick = Connect(connectionString, "quick", settings =>
        {
            settings.MinPoolSize = 0;
            settings.MaxPoolSize = QuickConnections;
            settings.Timeout = 3;
            settings.CommandTimeout = 4;
        });
        _options = LedgerContext.OptionsFor(Work);
        _quickOptions = LedgerContext.OptionsFor(Quick);
    }

    public NpgsqlDataSource Work { get; }

    /// <summary>A pool of its own for what a bid needs, so that no crowd of readers or settlements can turn bids away.</summary>
    internal NpgsqlDataSource Bidding { get; }

    /// <summary>A pool of its own for heartbeats and small reads, which must neither queue behind long work nor hang.</summary>
    internal NpgsqlDataSource Quick { get; }

    /// <summary>Throws unless the server answers, and takes writes.</summary>
    public async Task RequireWritable() => RefuseReadOnly((await Quick.Query(ReadOnlyQuery, row => row.GetBoolean(0)))[0]);

    public async ValueTask DisposeAsync()
    {
        await Work.DisposeAsync();
        await Bidding.DisposeAsync();
        await Quick.DisposeAsync();
    }

    // A failed transaction is always abandoned, so savepoints gain nothing. And EF Core ignores a failure to release one,
    // which would hide a lost connection until the next command fails in some other way.
    internal LedgerContext Context() => new(_options) { Database = { AutoSavepointsEnabled = false } };

    internal LedgerContext QuickContext() => new(_quickOptions);

    private static void RefuseReadOnly(object? isReadOnly)
    {
        if (isReadOnly is true) throw new NpgsqlException("The server is a standby, or is read-only.");
    }

    // A pool would keep a read-only connection for as long as it is used, so none is let in.
    private static void AdmitOnlyWritable(NpgsqlDataSourceBuilder builder) => builder.UsePhysicalConnectionInitializer(
        connection =>
        {
            using var command = new NpgsqlCommand(ReadOnlyQuery, connection);
            RefuseReadOnly(command.ExecuteScalar());
        },
        async connection =>
        {
            await using var command = new NpgsqlCommand(ReadOnlyQuery, connection);
            RefuseReadOnly(await command.ExecuteScalarAsync());
        });

    private NpgsqlDataSource Connect(string connectionString, string name, Action<NpgsqlConnectionStringBuilder> tune)
    {
        var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = name };
        var settings = builder.ConnectionStringBuilder;
        settings.ApplicationName = ApplicationName;
        settings.NoResetOnClose = true;
        settings.Enlist = false;
        if (!settings.ShouldSerialize("Timeout")) settings.Timeout = 5;
        settings.TcpKeepAliveTime = 5;
        settings.TcpKeepAliveInterval = 2;
        settings.ReadBufferSize = settings.WriteBufferSize = 1 << 16;

        // A time-out is final. If Npgsql read on after cancelling, a commit that had waited in vain for a standby would
        // pass for a success.
        settings.CancellationTimeout = -1;

        // The default probes for Kerberos, and prints an error on every machine that lacks it.
        if (!settings.ShouldSerialize("GSS Encryption Mode")) settings.GssEncryptionMode = GssEncryptionMode.Disable;

        // Npgsql takes any of several hosts by default, and refuses a preference where there is only one.
        if (settings.Host?.Contains(',', StringComparison.Ordinal) != true) settings.TargetSessionAttributes = null;
        else if (!_onlyReads) settings.TargetSessionAttributes = "read-write";
        else settings.TargetSessionAttributes ??= "prefer-primary";

        if (!_onlyReads) AdmitOnlyWritable(builder);
        tune(settings);
        builder.UseNodaTime();
        return builder.Build();
    }
}
