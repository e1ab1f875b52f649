using Npgsql;

namespace KarmaLane.Service.Tests.Storage.Connections;

/// <summary>Rewinds that no revision shows, under a node that stays in its cluster.</summary>
public class RewindTests(Postgres postgres)
{
    [Fact]
    public async Task A_key_and_a_newcomer_that_the_database_has_lost_are_forgotten()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var scheme = await node.NewScheme(commuters: 1);
        var rewind = await Copy(node);
        await Patiently(() => scheme.Operator.Put("/commuters/lost", new { })).Ok();
        var key = await Patiently(() => node.Admin.Post("/v1/keys", new { role = "app", scheme = scheme.Id })).Ok();
        var lostKey = scheme.Public with { Token = key["token"] };
        await Bid(lostKey, "lost").Ok();

        await rewind();

        await Patiently(() => lostKey.Get("/commuters/c1/plan")).Refused(401, "unauthenticated");
        await Patiently(() => scheme.Operator.Put("/commuters/heir", new { })).Ok();
        await Patiently(() => scheme.App.Get("/commuters/lost/recommendation?auction=am7&urgency=1")).Refused(404, "not_found");
        await Bid(scheme.App, "lost").Refused(404, "not_found");
        Assert.Equal(0L, await node.Sql("SELECT count(*) FROM service.bids"));
    }

    [Fact]
    public async Task A_rewind_that_loses_only_bids_is_recorded()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var scheme = await node.NewScheme(commuters: 1);
        var rewind = await Copy(node);
        await Bid(scheme.App, "c1").Ok();

        // The second heartbeat sets out only once the first has been answered.
        List<object?> heartbeats = [];
        for (; heartbeats.Distinct().Count() < 3; await Task.Delay(100))
        {
            heartbeats.Add(await node.Sql("SELECT alive_at FROM service.cluster_members"));
        }

        await rewind();

        await node.Admin.Until("/metrics", scrape => scrape.Text.Split('\n').Any(
            line => line.StartsWith("karmalane_database_rewind", StringComparison.Ordinal) && line.Split("} ")[1][0] != '0'));
    }

    private static Task<Reply> Bid(Api app, string commuter) =>
        Patiently(() => app.Put($"/days/2027-03-01/bids/{commuter}", new { auction = "am7", amount = 5 }));

    /// <summary>Connections that the swap cut are found out one at a time.</summary>
    private static async Task<Reply> Patiently(Func<Task<Reply>> send)
    {
        for (var attempt = 0; ; attempt++)
        {
            var reply = await send();
            if (reply.Status != 503 || attempt == 200) return reply;
            await Task.Delay(50);
        }
    }

    /// <returns>A way to put the copy in the database's place.</returns>
    private static async Task<Func<Task>> Copy(TestNode node)
    {
        var name = new NpgsqlConnectionStringBuilder(node.Database).Database;
        await Run($"ALTER DATABASE {name} ALLOW_CONNECTIONS false");
        await Run($"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '{name}'");
        await Run($"CREATE DATABASE copy_{name} TEMPLATE {name}");
        await Run($"ALTER DATABASE {name} ALLOW_CONNECTIONS true");

        return async () =>
        {
            await Run($"DROP DATABASE {name} (FORCE)");
            await Run($"ALTER DATABASE copy_{name} RENAME TO {name}");
        };

        Task Run(string sql) => Postgres.Run($"{node.Database};Database=postgres", sql);
    }
}
