using System.IO.Compression;
using KarmaLane.Storage.Connections;
using Npgsql;

namespace KarmaLane.Cluster.Tests;

public sealed class DatabaseTests(Postgres postgres)
{
    [Fact]
    public async Task A_day_settles_through_PgBouncer_in_transaction_mode()
    {
        var program = Installed.Program("pgbouncer");
        using var site = await Site.On(postgres);
        var (address, port) = (site.Address, Node.FreePort());
        await File.WriteAllTextAsync($"{site.Folder}/pgbouncer.ini", $"""
            [databases]
            {address.Database} = host=127.0.0.1 port={address.Port} user={address.Username} password={address.Password}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 5
            server_round_robin = 1
            server_reset_query_always = 1
            {(Environment.IsPrivilegedProcess ? "user = nobody" : "")}
            """);
        using var bouncer = new Running(program, [$"{site.Folder}/pgbouncer.ini"]);
        await Wait.Until("PgBouncer is up", () => bouncer.HasExited || bouncer.Output.Contains("process up"));
        address.Port = port;

        var node = await site.AddPlain("--database", address.ConnectionString, "--data", site.Data).Launch().Ready();
        var scheme = await Scheme.Create(site, node, "pooled");
        await scheme.BidAll(node, 0);
        await scheme.Settle(node, 0);

        await scheme.Audit(node);
    }

    [Fact]
    public async Task After_kill_9_the_embedded_database_has_every_acknowledged_bid_balance_and_multiplier()
    {
        using var site = await Site.On(postgres);
        var node = await site.AddPlain("--data", site.Data).Launch().Ready();
        var scheme = await Scheme.Create(site, node, "embedded");
        await scheme.BidAll(node, 0);
        await scheme.Settle(node, 0);
        var before = await Advice(node, scheme);
        await scheme.BidAll(node, 1);

        node.Kill();
        await Postgres.Crash(site.Data);
        await node.Launch().Ready();

        Assert.Equal(before, await Advice(node, scheme));
        Assert.Equal(2, before.Select(each => each.Multiplier).Distinct().Count());
        await scheme.Settle(node, 1);
        await scheme.Audit(node);
    }

    [Fact]
    public async Task A_backup_of_a_running_embedded_database_restores_into_an_external_one_and_passes_the_audit()
    {
        using var site = await Site.On(postgres);
        var old = await site.AddPlain("--data", site.Data).Launch().Ready();
        var scheme = await Scheme.Create(site, old, "moved");
        await scheme.BidAll(old, 0);
        await scheme.Settle(old, 0);
        await scheme.BidAll(old, 1);
        await scheme.Audit(old);
        var (before, backup) = (await Advice(old, scheme), $"{site.Folder}/backup.zip");
        await Running.Command(0, "backup", backup, "--data", site.Data);
        old.Kill();

        string[] external = ["--database", site.Address.ConnectionString, "--data", $"{site.Folder}/new"];
        Assert.Contains("is damaged", await Running.Command(1, ["restore", WithOneBidChanged(backup), .. external]));
        await Running.Command(0, ["restore", backup, .. external]);
        Assert.Contains("overwrites nothing", await Running.Command(1, ["restore", backup, .. external]));

        var node = await site.AddPlain(external).Launch().Ready();
        Assert.Equal(before, await Advice(node, scheme));
        await scheme.Settle(node, 1);
        await scheme.Audit(node);
        await Scheme.Create(site, node, "another");
        await Assert.ThrowsAsync<PostgresException>(() => site.Query<int>("DELETE FROM ledger.postings"));
    }

    [Fact]
    public async Task Nodes_run_as_a_role_that_cannot_lift_the_guards()
    {
        using var site = await Site.On(postgres);
        var (owner, limited) = await site.CreateRoles();
        string[] options = ["--database", limited, "--data", site.Data];
        Assert.Contains("karmalane migrate --grant", await Running.Command(1, ["serve", "--urls", "http://127.0.0.1:0", .. options]));

        await Running.Command(0, "migrate", "--database", owner, "--grant", $"node_{site.Address.Database}");

        var node = await site.AddPlain(options).Launch().Ready();
        var scheme = await Scheme.Create(site, node, "limited");
        await scheme.BidAll(node, 0);
        await scheme.Settle(node, 0);
        await node.Ask("POST", $"{scheme.Path}/commuters/c0/erase");
        await scheme.Audit(node);
        await Running.Command(0, ["backup", $"{site.Folder}/backup.zip", .. options]);

        string[] forbidden =
        [
            "ALTER TABLE ledger.postings DISABLE TRIGGER USER", "DROP FUNCTION ledger.post CASCADE", "SET session_replication_role = replica",
            "UPDATE ledger.accounts SET balance = 0", "INSERT INTO ledger.accounts TABLE ledger.accounts", "DELETE FROM service.migrations",
        ];
        foreach (var statement in forbidden)
        {
            var refusal = await Assert.ThrowsAsync<PostgresException>(() => Postgres.Query<int>(new(limited) { Pooling = false }, statement));
            Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, refusal.SqlState);
        }
    }

    [Fact]
    public async Task The_roles_are_made_by_an_administrator_who_is_no_superuser()
    {
        using var site = await Site.On(postgres);
        var (admin, name) = (site.Address, $"managed_{site.Address.Database}");
        await site.Query<int>($"CREATE ROLE admin_{name} LOGIN CREATEROLE CREATEDB PASSWORD 'secret'");
        var script = await File.ReadAllTextAsync($"{Checkout.Root}/deploy/postgres/roles.sql");
        await File.WriteAllTextAsync($"{site.Folder}/roles.sql", script.Replace("karmalane", name));

        using var psql = new Running(
            await postgres.Program("psql"),
            ["--no-psqlrc", "-f", $"{site.Folder}/roles.sql", $"postgres://admin_{name}:secret@127.0.0.1:{admin.Port}/postgres"],
            new Dictionary<string, string> { ["OWNER_PASSWORD"] = "secret", ["NODE_PASSWORD"] = "secret" });

        Assert.True(await psql.Exit() == 0, psql.Output);
        Assert.Contains("in your provider's settings", psql.Output);
        await Running.Command(0, "migrate", "--database", As("owner"), "--grant", $"{name}_node");
        var node = await site.AddPlain("--database", As("node"), "--data", site.Data).Launch().Ready();
        var scheme = await Scheme.Create(site, node, "managed");
        await scheme.BidAll(node, 0);
        await scheme.Settle(node, 0);

        string As(string role) => $"postgres://{name}_{role}:secret@127.0.0.1:{admin.Port}/{name}";
    }

    [Fact]
    public async Task A_commit_that_waits_in_vain_for_a_standby_does_not_pass_for_a_success()
    {
        using var site = await Site.On(postgres);
        await site.Query<int>("CREATE TABLE written ()");
        await using var database = new Database($"{site.Address};Command Timeout=1");
        try
        {
            await postgres.RequireStandby("absent");

            await using var write = database.Work.CreateCommand("INSERT INTO written DEFAULT VALUES");
            Assert.True(Outage.Caused(await Assert.ThrowsAsync<NpgsqlException>(write.ExecuteNonQueryAsync)));
        }
        finally
        {
            await postgres.RequireStandby("");
        }
    }

    private static Task<(string Balance, string Multiplier)[]> Advice(Node node, Scheme scheme) => Task.WhenAll(
        Enumerable.Range(0, scheme.Commuters).Select(async commuter =>
        {
            var advice = await node.Ask("GET", scheme.AdvicePath(commuter), key: scheme.AppKey);
            return (advice["balance"]!, advice["multiplier"]!);
        }));

    private static string WithOneBidChanged(string backup)
    {
        File.Copy(backup, $"{backup}.changed");
        using var zip = ZipFile.Open($"{backup}.changed", ZipArchiveMode.Update);
        using var bids = zip.GetEntry("service.bids")!.Open();

        // Past the header, the field count and the account, to the last byte of the first amount.
        bids.Position = 19 + 2 + (4 + 4) + (4 + 7);
        bids.WriteByte(1);
        return $"{backup}.changed";
    }
}
