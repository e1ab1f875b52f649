using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Npgsql;

namespace KarmaLane.Service.Tests.Releases;

/// <summary>Writes a new format's files, when this is run with KARMALANE_STORE_FORMAT set to its number. Their keys guard nothing real.</summary>
public class StoreRelease(Postgres postgres)
{
    private static readonly string[] Questions =
    [
        "", "/supply", "/days", "/days/2027-03-01/results", "/days/2027-03-05/bids/c1", "/commuters/007", "/commuters/007/plan",
        "/commuters/007/pauses", "/commuters/c2/statement", "/commuters/007/recommendation?auction=am7&urgency=0.5",
    ];

    [Fact]
    public async Task A_small_scheme_with_every_kind_of_record()
    {
        var format = Environment.GetEnvironmentVariable("KARMALANE_STORE_FORMAT");
        Assert.SkipWhen(format is null, "This only runs on request, to store a new format's files.");
        Assert.False(Directory.Exists(Path.Combine(StoredDataTests.Root, format)), "A released format's files never change.");
        var folder = Directory.CreateDirectory(Path.Combine(StoredDataTests.Root, format)).FullName;

        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var scheme = await Play(node);

        JsonObject answers = [];
        foreach (var path in Questions) answers[path] = (await scheme.App.Get(path).Ok()).Json;
        var recorded = new JsonObject { ["scheme"] = scheme.Id, ["appKey"] = scheme.App.Token, ["answers"] = answers };
        File.WriteAllText(Path.Combine(folder, "answers.json"), recorded.ToJsonString() + "\n");
        await Download("/audit/key", "verifier.key");
        await Download("/audit/checkpoint", "checkpoint");
        await Download("/audit/export", "export.zip");
        await Download("/days/2027-03-01/results/c1/receipt", "receipt.json");

        await node.Stop();
        await node.Sql("DELETE FROM service.cluster_members");
        File.Copy(Path.Combine(node.Folder, "signing.key"), Path.Combine(folder, "signing.key"));
        await Executable.Succeeds(null, "backup", Path.Combine(folder, "backup.zip"), "--database", node.Database, "--data", node.Folder);
        File.WriteAllText(Path.Combine(folder, "database.sql"), await Dump(new(node.Database)));

        async Task Download(string path, string name) => File.WriteAllBytes(Path.Combine(folder, name), (await scheme.Admin.Get(path).Ok()).Bytes);
    }

    private static async Task<TestScheme> Play(TestNode node)
    {
        var scheme = await node.NewScheme(commuters: 3, new { name = "Stored sample", holidays = new[] { "2027-05-31" } });
        await scheme.Import("id,name,plate,tag,auction,urgency\n007,Example Zoë,AB-123-CD,00451,am7,0.9").Ok();
        await scheme.App.Put("/commuters/007", new { strategy = "adaptive" }).Ok();
        await scheme.App.Put("/commuters/007/pauses", new { items = new[] { new { from = "2027-07-05", to = "2027-07-23" } } }).Ok();
        await scheme.Play(("c1", "am7", 30), ("c2", "am7", 10), ("c3", "am7", 10));
        await scheme.Operator.Post("/days/2027-03-01/auctions/am7/refund", new { reason = "A crash" }).Ok();
        await scheme.Adjust("c2", -2.5m).Ok();
        await scheme.Operator.Delete("/commuters/c2").Ok();
        await scheme.Operator.Put("/commuters/c2", new { }).Ok();
        await scheme.Operator.Put("/days/2027-03-03/auctions/am8/capacity", new { capacity = 0, reason = "Roadworks" }).Ok();
        await scheme.Operator.Post("/commuters/c3/erase").Ok();
        for (var day = 0; day < 3; day++) await scheme.Play(("c1", "am7", 25), ("c2", "am7", 20));
        await scheme.App.Put("/days/2027-03-05/bids/c1", new { auction = "am8", urgency = 0.4 }).Ok();
        return scheme;
    }

    /// <summary>Plain SQL, without comments or psql's own commands.</summary>
    private static async Task<string> Dump(NpgsqlConnectionStringBuilder database)
    {
        var address = $"postgres://{database.Username}:{Uri.EscapeDataString(database.Password!)}@{database.Host}:{database.Port}/{database.Database}";
        var dump = await Executable.Run(Installed.Program("pg_dump"), null, "--inserts", "--no-owner", "--no-privileges", address);
        Assert.Equal((0, ""), (dump.Code, dump.Error));
        return Regex.Replace(dump.Output, @"(?m)^(--.*|\\.*|)\n", "");
    }
}
