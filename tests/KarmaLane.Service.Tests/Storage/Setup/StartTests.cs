using KarmaLane.Core;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Model;
using KarmaLane.Storage.Setup;
using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Service.Tests.Storage.Setup;

public class StartTests(Postgres postgres)
{
    [Fact]
    public async Task The_migrations_describe_the_model()
    {
        await using var database = new Database(await postgres.NewDatabase());
        await using var context = database.Context();

        Assert.False(context.Database.HasPendingModelChanges());
    }

    // EF Core ignores a failure to release a savepoint, which would hide a lost connection.
    [Fact]
    public async Task A_save_within_a_transaction_takes_no_savepoint()
    {
        await using var database = new Database(await postgres.NewDatabase());
        await Schema.Migrate(database, default);
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();

        context.Actions.Add(new ActionRow(0, null, default, "someone", "Did something", null));
        await context.SaveChangesAsync();

        Assert.True(await context.Connection.Single<bool>("SELECT xmin = pg_current_xact_id()::xid FROM service.actions"));
    }

    [Fact]
    public async Task A_node_refuses_a_schema_newer_than_it_knows()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        await node.Stop();
        await node.Sql("INSERT INTO service.migrations VALUES ('29990101000000_Later', '99')");

        var refusal = await Assert.ThrowsAsync<RefusedException>(async () => await node.InitializeAsync());

        Assert.Contains("newer release", refusal.Message);
    }

    [Theory]
    [InlineData("synchronous_commit", "off"), InlineData("track_activities", "off"), InlineData("default_transaction_isolation", "serializable")]
    public async Task A_node_refuses_a_database_whose_settings_would_break_its_promises(string setting, string value)
    {
        await using var database = new Database($"{await postgres.NewDatabase()};Options=-c {setting}={value}");

        Assert.Contains(setting, (await Assert.ThrowsAsync<RefusedException>(() => Schema.Migrate(database, default))).Message);
    }

    [Fact]
    public async Task A_connection_string_sets_the_time_out_and_any_size_of_pool()
    {
        await using var database = new Database($"{await postgres.NewDatabase()};Timeout=9;Maximum Pool Size=1");

        await Schema.Migrate(database, default);

        Assert.Equal(9, new Npgsql.NpgsqlConnectionStringBuilder(database.Work.ConnectionString).Timeout);
    }

    [Fact]
    public async Task A_node_refuses_to_start_without_the_signing_key_until_it_is_replaced()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var scheme = await node.NewScheme(commuters: 1);
        var (oldKey, checkpoint) = (await scheme.VerifierKey(), (await scheme.Public.Get("/audit/checkpoint")).Text);
        await node.Stop();
        var file = Path.Combine(node.Folder, "signing.key");

        File.Delete(file);
        Assert.Contains("missing", (await Assert.ThrowsAsync<RefusedException>(async () => await node.InitializeAsync())).Message);
        File.WriteAllText(file, Convert.ToBase64String(new byte[32]));
        Assert.Contains("not the one", (await Assert.ThrowsAsync<RefusedException>(async () => await node.InitializeAsync())).Message);

        await Executable.Succeeds(null, "signing-key", "replace", "--database", node.Database, "--data", node.Folder);
        await node.InitializeAsync();
        await scheme.Play();
        Assert.NotEqual($"{oldKey}", $"{await scheme.VerifierKey()}");
        Assert.NotNull((await scheme.Audit(since: checkpoint)).Since);
    }

    [Fact]
    public async Task A_running_node_signs_nothing_until_it_is_given_a_key_that_was_replaced_elsewhere()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var (scheme, elsewhere) = (await node.NewScheme(), postgres.NewFolder());

        await Executable.Succeeds(null, "signing-key", "replace", "--database", node.Database, "--data", elsewhere);

        Assert.DoesNotContain(node.Folder, (await scheme.Public.Get("/audit/checkpoint").Refused(503, "unavailable", "replaced")).Text);
        File.Copy(Path.Combine(elsewhere, "signing.key"), Path.Combine(node.Folder, "signing.key"), overwrite: true);
        await scheme.Audit();
    }

    [Fact]
    public async Task There_is_no_key_to_replace_where_no_node_has_run()
    {
        var exit = await Executable.Karmalane(
            null, "signing-key", "replace", "--database", await postgres.NewDatabase(), "--data", postgres.NewFolder());

        Assert.Equal(1, exit.Code);
        Assert.Contains("No node has run", exit.Error);
    }
}
