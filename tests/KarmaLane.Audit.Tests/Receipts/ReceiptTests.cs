using System.Text;
using KarmaLane.Audit.Proofs;
using KarmaLane.Audit.Receipts;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using static KarmaLane.Audit.Tests.City.Stories;

namespace KarmaLane.Audit.Tests.Receipts;

public class ReceiptTests
{
    private readonly MemoryLog _log = OneDay().Log;

    [Fact]
    public void A_receipt_tells_its_result_in_plain_words() => Assert.Equal(
        """
        Verified: this result is in entry 4 of city.example/karma/ring-road, and agrees with the day's public results.
        On 2027-03-01, account 3 bid 25.000000 karma in auction am7 and won. The price was 18.000000.
        It paid 18.000000 karma, gained 9.000000, and then held 91.000000.
        """,
        Check(_log.ReceiptFor(Settlement, 3)).Value.InWords());

    [Theory]
    [InlineData(1, "am8 and lost. The price was 6.000000.")]
    [InlineData(2, "am8 and won.")]
    [InlineData(3, "did not bid.")]
    [InlineData(4, "am7, which had no places.")]
    [InlineData(5, "did not get the dividend of 1.500000. That is right only if the scheme's ceiling was at most the 200.000000")]
    public void Every_honest_result_verifies(int account, string expected)
    {
        var log = new TestCity(TestCity.Scheme with { Redistribution = new() { To = Recipients.Everyone } })
            .Join(1, 2, 3, 4, 5).Adjust(5, 100).Leave(3).Join(3).Adjust(4, -100).Override(TestCity.Monday, "am7", 0)
            .Settle((1, "am8", 6), (2, "am8", 6), (4, "am7", 0), (5, "am8", 1)).Log;

        Assert.Contains(expected, Check(log.ReceiptFor(log.Count - 2, account)).Value.InWords());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(513)]
    [InlineData(1300)]
    public void A_line_on_any_page_verifies(int commuters)
    {
        var log = Crowded(commuters).Log;

        Assert.All(
            [1, (commuters + 1) / 2, commuters],
            account => Assert.Equal(account, Check(log.ReceiptFor(Settlement, account)).Value.Line.Account));
    }

    [Fact]
    public void A_neighbour_s_line_cannot_be_confirmed_even_by_a_right_guess()
    {
        var receipt = _log.ReceiptFor(Settlement, 1);
        var neighbour = _log.ReceiptFor(Settlement, 2);
        var guess = Encoding.UTF8.GetBytes(neighbour.Line);
        using var hasher = new TreeHasher();

        Assert.Equal(receipt.LineProof[0], hasher.Leaf(neighbour.Salt, guess).ToArray());
        Assert.All([[], receipt.Salt], (byte[] salt) => Assert.NotEqual(receipt.LineProof[0], hasher.Leaf(salt, guess).ToArray()));
        Assert.All(
            [neighbour.Salt, _log[Settlement].Stored.SaltKey],
            secret => Assert.DoesNotContain(Convert.ToBase64String(secret), TextOf(receipt)));
    }

    [Fact]
    public void No_character_of_a_receipt_can_change()
    {
        var text = TextOf(_log.ReceiptFor(Settlement, 2)).ToCharArray();
        for (var at = 0; at < text.Length; at++)
        {
            text[at] ^= '\u0001';
            Assert.True(ReceiptVerifier.Verify(new string(text), _log.Key).Refusal is not null, $"Character {at}");
            text[at] ^= '\u0001';
        }
    }

    [Fact]
    public void A_receipt_cannot_borrow_the_checkpoint_of_another_history() => Assert.Contains(
        "not in the log", Check(_log.ReceiptFor(Settlement, 1) with { Checkpoint = OneDay().Log.Checkpoint }).Refusal?.Message);

    [Fact]
    public void A_digit_of_the_account_cannot_move_into_the_salt()
    {
        var receipt = Crowded(12).Log.ReceiptFor(Settlement, 12);

        Assert.Contains(
            "not one that its entry commits to",
            Check(receipt with { Salt = [.. receipt.Salt, (byte)'1'], Line = receipt.Line[1..] }).Refusal?.Message);
    }

    [Theory]
    [InlineData("2,am7,10,1,18,9,91", "is a win, but it bid 10.000000 and the price is 18.000000")]
    [InlineData("2,am7,19,0,0,9,109", "is a loss, but its bid of 19.000000 wins")]
    [InlineData("2,am8,0,0,0,9,109", "is a loss, but its bid of 0.000000 wins")]
    [InlineData("2,am7,30,1,19,9,90", "payment of account 2 is 19.000000, but should be 18.000000")]
    [InlineData("2,am7,10,0,1,9,108", "payment of account 2 is 1.000000, but should be 0.000000")]
    [InlineData("2,am7,10,0,0,8,108", "gain of account 2 is 8.000000, but should be 9.000000")]
    [InlineData("2,,,0,0,0,100", "gain of account 2 is 0.000000, but should be 9.000000")]
    [InlineData("2,,,1,0,9,109", "is a win")]
    [InlineData("2,am7,101,1,18,9,91", "more than it held")]
    [InlineData("2,pm5,10,0,0,9,109", "which the day did not have")]
    public void A_signed_line_that_disagrees_with_the_public_results_is_refused(string line, string expected)
    {
        _log.RewriteLines(Settlement, line);

        Assert.Contains(expected, Check(_log.ReceiptFor(Settlement, 2)).Refusal?.Message);
    }

    [Fact]
    public void A_signed_line_that_is_malformed_is_refused()
    {
        var receipt = _log.ReceiptFor(Settlement, 1);
        using var hasher = new TreeHasher();
        var (root, entry) = (hasher.Leaf(receipt.Salt, "1,am7"u8), _log[Settlement].Entry);
        _log.RewriteBody(Settlement, _ => Encoding.UTF8.GetString((entry with { Lines = 1, LinesRoot = root.ToHex() }).ToBytes()));

        Assert.Contains(
            "signed, but cannot be read",
            Check(_log.ReceiptFor(Settlement, 1) with { Line = "1,am7", LineProof = [] }).Refusal?.Message);
    }

    [Fact]
    public void A_wrong_key_another_kind_of_entry_and_a_newer_version_are_explained()
    {
        var receipt = _log.ReceiptFor(Settlement, 1);

        Assert.Contains(
            "not signed by this key",
            ReceiptVerifier.Verify(TextOf(receipt), MemoryLog.KeyOf(9).VerifierFor(MemoryLog.Origin)).Refusal?.Message);
        Assert.Contains("not a settlement", Check(_log.ReceiptFor(Join, 1)).Refusal?.Message);
        Assert.Contains("Use a newer karmalane", Check(receipt with { Version = 3 }).Refusal?.Message);
        Assert.Contains("limit", Check(receipt with { Line = new string('1', Receipt.MaxLength) }).Refusal?.Message);
        Assert.Contains("altered", Check(receipt with { LineProof = [null!, null!] }).Refusal?.Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("[1]")]
    [InlineData("{\"code\":\"not_found\"}")]
    [InlineData("{\"format\":\"karmalane-receipt\",\"version\":1,\"li")]
    public void A_foreign_or_cut_off_file_is_refused(string text) =>
        Assert.Contains("not a whole KarmaLane receipt", ReceiptVerifier.Verify(text, _log.Key).Refusal?.Message);

    private static string TextOf(Receipt receipt) => Encoding.UTF8.GetString(receipt.ToBytes());

    private Outcome<ProvenResult> Check(Receipt receipt) => ReceiptVerifier.Verify(TextOf(receipt), _log.Key);
}
