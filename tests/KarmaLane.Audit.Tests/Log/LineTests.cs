using System.Security.Cryptography;
using System.Text;
using CsCheck;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Proofs;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Core;
using Hash = KarmaLane.Audit.Proofs.Hash;

namespace KarmaLane.Audit.Tests.Log;

public class LineTests
{
    private static readonly byte[] SaltKey = [.. Enumerable.Range(0, 32).Select(value => (byte)value)];
    private static readonly Gen<Karma> Amounts =
        Gen.OneOf(Gen.Long[0, long.MaxValue], Gen.Long[0, 2_000_000]).Select(micro => new Karma(micro));

    private static readonly Gen<Line> Lines = Gen.Select(
        Gen.Int[1, int.MaxValue], Gen.OneOf<string?>(null, "am7", new string('a', 64)), Amounts, Gen.Bool, Amounts, Amounts, Amounts,
        (account, auction, bid, won, paid, gained, balance) =>
            new Line(account, auction, auction is null ? default : bid, won, paid, gained, balance));

    [Fact]
    public void The_worked_example_of_the_format_page_holds()
    {
        // Worked out with openssl and Python's hashlib.
        Line[] lines = [TestCity.LineOf("1,am7,30,1,18,9,91"), TestCity.LineOf("2,am7,10,0,0,9,109"), TestCity.LineOf("300,,,0,0,9,109")];
        using var hasher = new LineHasher(SaltKey);

        Assert.Equal("f05d76ae4ab99fe5a6f69b3148c2363d", Convert.ToHexStringLower(hasher.SaltOf(1)));
        Assert.Equal(
            "838a80f76213901a96c4f12c5b5e123b284ce93c575f1ec810a830d850f3f483",
            LinePage.Paginate(lines, SaltKey).Single().Root.ToHex());
        Assert.Equal("ce1e56a385ab7b251e65b7679b1fa0dc269f11adbe1d7e86bddf7da15c0fa4c3", Note.Hash(SaltKey, new Note("operator").ToBytes()));
    }

    [Fact]
    public void Pages_give_the_root_of_one_plain_tree_over_the_salted_lines() => Lines.Array[1, 600].Holds(
        lines =>
        {
            using var salts = new LineHasher(SaltKey);
            Hash[] leaves = [.. lines.Select(line =>
                new Hash(SHA256.HashData([0, .. salts.SaltOf(line.Account), .. Encoding.UTF8.GetBytes(line.ToString())])))];

            Assert.Equal(MerkleTree.Root(leaves), MerkleTree.Root([.. LinePage.Paginate(lines, SaltKey).Select(page => page.Root)]));
        },
        count: 40);

    [Fact]
    public void A_line_reads_back_as_it_was_written() => Lines.Holds(line => Assert.Equal(line, Parse(line.ToString())));

    [Fact]
    public void A_line_is_read_in_its_one_spelling_or_not_at_all() =>
        Gen.Select(Lines, Gen.Int[0, 200], Gen.Int[0, 1], Gen.Char["09.,-+ e\r"]).Holds(
            change =>
            {
                var (line, place, dropped, added) = change;
                var text = line.ToString();
                text = text.Remove(place % text.Length, dropped).Insert(place % text.Length, added.ToString());

                if (Record.Exception(() => Parse(text)) is { } error) Assert.IsType<FormatException>(error);
                else Assert.Equal(text, Parse(text).ToString());
            },
            count: 2000);

    private static Line Parse(string text) => new LineParser().Parse(Encoding.UTF8.GetBytes(text));
}
