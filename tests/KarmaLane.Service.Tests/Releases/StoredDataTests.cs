using System.Text.Json.Nodes;

namespace KarmaLane.Service.Tests.Releases;

/// <summary>What each release wrote, in Stored/FORMAT. Those files never change: if one stops opening, the product is at fault.</summary>
public class StoredDataTests(Postgres postgres)
{
    public static string Root { get; } = Path.Combine(Checkout.Root, "tests", "KarmaLane.Service.Tests", "Releases", "Stored");

    public static TheoryData<string> Formats => [.. Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder))];

    [Theory, MemberData(nameof(Formats))]
    public async Task A_stored_database_opens_whole_and_carries_on(string format)
    {
        await using var node = new TestNode(postgres) { Database = await postgres.NewDatabase() };
        await Load(node, format);

        await AssertWhole(node, format);
    }

    [Theory, MemberData(nameof(Formats))]
    public async Task A_stored_backup_restores_whole_and_carries_on(string format)
    {
        await using var node = new TestNode(postgres) { Database = await postgres.NewDatabase() };
        await Executable.Succeeds(null, "restore", Stored(format, "backup.zip"), "--database", node.Database, "--data", node.Folder);

        await AssertWhole(node, format);
    }

    [Fact]
    public async Task An_upgrade_finds_who_had_signed_in_and_who_made_each_key()
    {
        await using var node = new TestNode(postgres) { Database = await postgres.NewDatabase() };
        await Load(node, "1");
        await node.Sql("""
            INSERT INTO service.keys (id, hash, role, scheme, commuter, created_at)
            SELECT md5(name)::uuid, sha256(name::bytea), 'commuter', slug, name, now()
            FROM ledger.schemes, unnest(ARRAY['c1', 'c2']) AS name;
            INSERT INTO service.sessions (hash, key_id, subject, roles, is_link, expires_at) VALUES
            ('1', md5('c1')::uuid, NULL, '{}', false, 'tomorrow'), ('2', md5('c2')::uuid, NULL, '{}', true, 'tomorrow'),
            ('3', NULL, '007', '{}', false, 'tomorrow')
            """);
        await node.InitializeAsync();

        Assert.Equal("1 4", await node.Sql(
            "SELECT string_agg(account::text, ' ' ORDER BY account) FROM service.profiles WHERE signed_in_at IS NOT NULL"));
        Assert.Equal("admin", await node.Sql("SELECT created_by FROM service.keys WHERE role = 'operator'"));
    }

    [Fact]
    public async Task A_scheme_of_release_1_gains_rounds_and_its_whole_history_still_verifies()
    {
        await using var node = new TestNode(postgres) { Database = await postgres.NewDatabase() };
        await Executable.Succeeds(null, "restore", Stored("1", "backup.zip"), "--database", node.Database, "--data", node.Folder);
        await node.InitializeAsync();
        var scheme = new TestScheme(node, $"{JsonNode.Parse(File.ReadAllText(Stored("1", "answers.json")))!["scheme"]}");
        await scheme.CreateKeys();

        await scheme.Operator.Put("", TestNode.Rules(TestNode.ThereAndBack)).Ok();
        Reply[] rounds = [await scheme.Play(), await scheme.Play(), await scheme.Play(("c1", "pm5", 9), ("c2", "pm5", 4))];

        Assert.Equal(
            ["2027-03-05  2", "2027-03-08 am 1", "2027-03-08 pm 2"],
            rounds.Select(round => $"{round["date"]} {round["round"]} {round["recipients"]}"));
        await scheme.AssertConserved();
        Assert.Equal(6, (await scheme.Audit()).Days);
        Assert.Equal(6, (await scheme.Audit(since: File.ReadAllText(Stored("1", "checkpoint")))).Days);
    }

    [Theory, MemberData(nameof(Formats))]
    public async Task A_stored_export_and_receipt_verify(string format)
    {
        var key = Stored(format, "verifier.key");

        Assert.Matches(@"Days settled\s+4", await Executable.Succeeds(null, "audit", "verify", Stored(format, "export.zip"), "--key", key));
        Assert.Contains("2027-03-01", await Executable.Succeeds(null, "audit", "receipt", Stored(format, "receipt.json"), "--key", key));
    }

    private static async Task Load(TestNode node, string format)
    {
        var dump = File.ReadAllText(Stored(format, "database.sql"));

        // On a server built without lz4, the release would have stored its pages uncompressed.
        var hasLz4 = await node.Sql("SELECT 'lz4' = ANY (enumvals) FROM pg_settings WHERE name = 'default_toast_compression'");
        await node.Sql(hasLz4 is true ? dump : dump.Replace("SET COMPRESSION lz4", "SET STORAGE EXTERNAL"));
        File.Copy(Stored(format, "signing.key"), Path.Combine(node.Folder, "signing.key"));
    }

    private static string Stored(string format, string name) => Path.Combine(Root, format, name);

    private static async Task AssertWhole(TestNode node, string format)
    {
        await node.InitializeAsync();
        var recorded = JsonNode.Parse(File.ReadAllText(Stored(format, "answers.json")))!;
        var scheme = new TestScheme(node, $"{recorded["scheme"]}");
        foreach (var (path, answer) in recorded["answers"]!.AsObject())
        {
            AssertStillHolds(path, answer, (await (scheme.Public with { Token = $"{recorded["appKey"]}" }).Get(path).Ok()).Json);
        }

        await scheme.CreateKeys();
        Assert.NotEqual("0", (await scheme.Play())["recipients"]);
        await scheme.AssertConserved();
        Assert.Equal(5, (await scheme.Audit(since: File.ReadAllText(Stored(format, "checkpoint")))).Days);
    }

    /// <summary>An answer may have gained fields since it was recorded.</summary>
    private static void AssertStillHolds(string at, JsonNode? recorded, JsonNode? now)
    {
        switch (recorded)
        {
            case JsonObject fields:
                foreach (var (name, value) in fields) AssertStillHolds($"{at}.{name}", value, now![name]);
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now!.AsArray().Count);
                foreach (var (item, same) in items.Zip(now.AsArray())) AssertStillHolds($"{at}[]", item, same);
                break;
            default:
                Assert.Equal($"{at} = {recorded}", $"{at} = {now}");
                break;
        }
    }
}
