using System.IO.Compression;
using System.Security.Cryptography;
using KarmaLane.Audit.Receipts;

namespace KarmaLane.Service.Tests.Ledger.Auditing;

public class LiveAuditTests : OnSharedNode
{
    [Fact]
    public async Task The_checkpoint_is_the_Merkle_root_of_the_entries_exact_bytes_and_extends_earlier_ones()
    {
        var scheme = await Eventful();
        var checkpoint = (await scheme.Public.Get("/audit/checkpoint").Ok()).Text.Split('\n');

        var entries = await Task.WhenAll(Enumerable.Range(0, int.Parse(checkpoint[1], null)).Select(index => scheme.Public.Get($"/audit/entries/{index}").Ok()));

        Assert.Equal(checkpoint[2], Convert.ToBase64String(Root(entries)));
        await scheme.Public.Get($"/audit/entries/{entries.Length}").Refused(404, "not_found");
        Assert.Equal(
            [Root(entries[2..3]), Root(entries[3..4]), Root(entries[..2]), Root(entries[4..7])],
            (await scheme.Public.Get("/audit/consistency?from=3&to=7").Ok()).Json["hashes"]!.AsArray().Select(hash => Convert.FromBase64String($"{hash}")));

        static byte[] Root(Reply[] leaves)
        {
            var half = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)leaves.Length) / 2;
            return SHA256.HashData(leaves is [var leaf] ? [0, .. leaf.Bytes] : (byte[])[1, .. Root(leaves[..half]), .. Root(leaves[half..])]);
        }
    }

    [Fact]
    public async Task Exports_taken_while_days_settle_each_verify_and_extend_the_one_before()
    {
        var scheme = await Eventful();
        var playing = Task.Run(async () =>
        {
            for (var day = 0; day < 15; day++) await scheme.Play(("c1", "am8", 2), ("c3", "am8", 1));
        });

        while (!playing.IsCompleted) await scheme.Audit(since: (await scheme.Public.Get("/audit/checkpoint").Ok()).Text);

        await playing;
        Assert.Equal(17, (await scheme.Audit()).Days);
    }

    [Fact]
    public async Task An_export_holds_no_person_and_no_open_bid()
    {
        var scheme = await Eventful();
        await scheme.Import("id,name,plate\nplugh,Plugh Example,PLUGH-1").Ok();
        await scheme.Play(("plugh", "am7", 31.415926m));
        await scheme.App.Put($"/days/{await scheme.OpenDay()}/bids/plugh", new { auction = "am7", amount = 27.182818m }).Ok();

        using var zip = new ZipArchive(new MemoryStream((await (await scheme.As("auditor")).Get("/audit/export").Ok()).Bytes));

        var text = string.Concat(zip.Entries.Select(file => new StreamReader(file.Open()).ReadToEnd()));
        Assert.Contains("415926", text);
        Assert.DoesNotContain("182818", text);
        Assert.DoesNotContain("plugh", text, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_receipt_proves_a_line_on_any_page()
    {
        var scheme = await Node.NewScheme(commuters: 600, new { redistribution = new { to = "everyone" } });
        await scheme.Play(("c1", "am8", 6), ("c600", "am8", 7));

        foreach (var commuter in (string[])["c1", "c256", "c257", "c600"])
        {
            var proven = ReceiptVerifier.Verify((await scheme.App.Get($"/days/{Monday}/results/{commuter}/receipt").Ok()).Text, await scheme.VerifierKey());
            Assert.Contains((await scheme.App.Get($"/days/{Monday}/results/{commuter}").Ok())["balance"]!, proven.Value.InWords());
        }
    }

    [Fact]
    public async Task Hledger_accepts_the_journal()
    {
        var (hledger, journal) = (Installed.Program("hledger"), Path.Combine(Node.Folder, "books.journal"));
        File.WriteAllBytes(journal, (await (await Eventful()).Operator.Get("/audit/journal").Ok()).Bytes);

        var check = await Executable.Run(hledger, null, "-f", journal, "check");

        Assert.Equal((0, ""), (check.Code, check.Error));
    }

    [Fact]
    public async Task The_self_check_passes_a_sound_day_and_then_forgets_its_sealed_bids()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.Play(("c1", "am7", 1));

        var check = await scheme.Public.Until("/audit/self-check", check => check["passed"] is not null);

        Assert.Equal((Monday, "true"), (check["day"], check["passed"]));
        Assert.Equal(0L, await Node.Sql($"SELECT count(*) FROM service.bids WHERE scheme_id = {scheme.NumberInSql}"));
    }

    [Fact]
    public async Task The_self_check_finds_karma_that_a_superuser_made_with_the_guards_off()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        await Node.Sql($"""
            SET session_replication_role = replica;
            UPDATE ledger.accounts SET balance = balance + 1 WHERE number = 2 AND scheme_id = {scheme.NumberInSql}
            """);

        await scheme.Play(("c1", "am7", 1));

        var check = await scheme.Public.Until("/audit/self-check", check => check["passed"] is not null);
        Assert.Equal("false", check["passed"]);
        Assert.DoesNotContain("not conserved", check["fault"]);
        Assert.Contains("not conserved", (await scheme.Operator.Get("/audit/self-check").Ok())["fault"]);
    }

    [Fact]
    public async Task The_self_check_reports_a_day_whose_entry_is_missing()
    {
        var scheme = await Node.NewScheme();

        await Node.Sql($"INSERT INTO service.self_checks (scheme_id, day) VALUES ({scheme.NumberInSql}, '2027-02-26')");

        Assert.Contains("is missing", (await scheme.Operator.Until("/audit/self-check", check => check["passed"] is not null))["fault"]);
    }

    /// <summary>Two days, with joins, a leave and a return, a refund and an adjustment.</summary>
    private async Task<TestScheme> Eventful()
    {
        var scheme = await Node.NewScheme(commuters: 3);
        await scheme.Play(("c1", "am7", 30), ("c2", "am7", 20), ("c3", "am7", 10));
        await scheme.Operator.Delete("/commuters/c2").Ok();
        await scheme.Operator.Post($"/days/{Monday}/auctions/am7/refund", new { reason = "A crash;\n    assets:cash  5" }).Ok();
        await scheme.Adjust("c3", -2.5m).Ok();
        await scheme.Operator.Put("/commuters/c2", new { }).Ok();
        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20));
        return scheme;
    }
}
