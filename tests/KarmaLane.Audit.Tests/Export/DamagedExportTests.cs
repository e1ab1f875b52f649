using System.IO.Compression;
using System.Text;
using CsCheck;
using KarmaLane.Audit.Export;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Audit.Verification;

namespace KarmaLane.Audit.Tests.Export;

public class DamagedExportTests
{
    private static readonly MemoryLog Log = Stories.Eventful().Log;
    private static readonly byte[] Honest = Log.Export().GetAwaiter().GetResult();

    private readonly Dictionary<string, byte[]> _files = Unzip(Honest);

    public static TheoryData<string> Names => ["format.txt", "checkpoint.txt", "entries.jsonl", "notes.txt", "lines.csv"];

    [Fact]
    public void An_export_still_verifies_when_its_files_are_zipped_again() => Assert.Null(Fault(Zip(_files.Reverse())));

    [Theory]
    [MemberData(nameof(Names))]
    public void No_byte_of_a_file_can_change(string name)
    {
        // The lowest bit finds a next digit and base64's spare bits; the sixth finds the other case of a letter.
        var file = _files[name];
        byte[] bits = name == "entries.jsonl" ? [1] : [1, 32];
        foreach (var (at, bit) in Enumerable.Range(0, file.Length).SelectMany(_ => bits, (at, bit) => (at, bit)))
        {
            file[at] ^= bit;
            Assert.True(Fault(Zip(_files)) is not null, $"Byte {at}, bit {bit}");
            file[at] ^= bit;
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_byte_of_a_file_can_be_added_or_dropped(string name)
    {
        var file = _files[name];
        var places = Gen.OneOf(Gen.Int[0, file.Length], Gen.OneOf(0, file.Length));
        Gen.Select(places, Gen.OneOf("", "\n", "\r", " ", "0", "\0", "=", "\uFEFF")).Holds(change =>
        {
            var (at, added) = change;
            _files[name] = added == ""
                ? [.. file.Where((_, i) => i != Math.Min(at, file.Length - 1))]
                : [.. file[..at], .. Encoding.UTF8.GetBytes(added), .. file[at..]];
            Assert.NotNull(Fault(Zip(_files)));
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_cannot_be_dropped_doubled_or_huge(string name)
    {
        Assert.Contains(name, Fault(Zip(_files.Where(file => file.Key != name))));
        Assert.Contains("does not belong", Fault(Zip([.. _files, new(name, _files[name])])));
        _files[name] = new byte[5 << 20];
        Assert.Contains("longer than the limit", Fault(Zip(_files)));
    }

    [Theory]
    [InlineData("format.txt", "version 1", "version 3", "Use a newer karmalane.")]
    [InlineData("checkpoint.txt", "\n\n", "\n\n— witness.example AAAAAAAAAAAA\n", "one signature")]
    [InlineData("lines.csv", "4,am7,18.000000,0,0.000000,9", "4,am7,18.000000,0,0.000000,8", "account 4 is 8.000000", "altered or damaged")]
    [InlineData("entries.jsonl", "\"dividend\":\"9", "\"dividend\":\"8", "entry 4", "altered or damaged after signing")]
    [InlineData("entries.jsonl", "\"kind\":\"leave\"", "", "Entry 6 cannot be read")]
    [InlineData("entries.jsonl", "\"auctions\":[", "\"auctions\":[null,", "Entry 1 cannot be read")]
    [InlineData("entries.jsonl", "\"lines\"", "\"\\u001b[2J\\n\"", "Entry 0 cannot be read")]
    [InlineData("notes.txt", "Roadworks", "A parade", "entry 11", "Its note")]
    public void A_changed_file_is_explained(string name, string text, string changed, params string[] expected)
    {
        _files[name] = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(_files[name]).Replace(text, changed));

        Assert.All(expected, part => Assert.Contains(part, Fault(Zip(_files))));
    }

    [Theory]
    [InlineData("entries.jsonl")]
    [InlineData("notes.txt")]
    [InlineData("lines.csv")]
    public void A_file_cannot_go_on_after_its_last_row(string name)
    {
        _files[name] = [.. _files[name], .. _files[name]];

        Assert.Contains($"{name} goes on after", Fault(Zip(_files)));
    }

    [Fact]
    public void A_zip_cut_off_anywhere_is_refused() =>
        Assert.All(Enumerable.Range(0, Honest.Length), length => Assert.Contains("cut off", Fault(Honest[..length])));

    [Fact]
    public void Damage_to_the_zip_itself_is_refused_or_harmless()
    {
        foreach (var at in Enumerable.Range(0, Honest.Length).Where(at => at < 200 || at > Honest.Length - 400 || at % 16 == 0))
        {
            var zip = Honest.ToArray();
            zip[at] ^= 0xff;
            if (Fault(zip) is null) Assert.Equal(_files, Unzip(zip));
        }
    }

    [Fact]
    public void A_foreign_zip_is_refused() => Assert.Contains("not a KarmaLane audit export", Fault(Zip([new("xl/workbook.xml", [1])])));

    [Theory]
    [InlineData(5_000)]
    [InlineData(70_000)]
    public void A_zip_of_very_many_files_is_refused_unopened(int count) =>
        Assert.Contains("far more than", Fault(Zip([.. _files, .. Enumerable.Repeat(new KeyValuePair<string, byte[]>("x", []), count)])));

    [Fact]
    public async Task An_export_that_fails_midway_is_not_a_whole_zip()
    {
        using var output = new ResponseStream();

        await Assert.ThrowsAsync<IOException>(() => ExportWriter.Write(output, new FailingLog(), CancellationToken.None));

        Assert.Contains("cut off", Fault(output.ToArray()));
    }

    private static string? Fault(byte[] zip)
    {
        var fault = ExportVerifier.Verify(new MemoryStream(zip), Log.Key, null).Refusal?.Message;
        Assert.DoesNotContain(fault ?? "", char.IsControl);
        return fault;
    }

    private static Dictionary<string, byte[]> Unzip(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return zip.Entries.ToDictionary(file => file.FullName, file => new BinaryReader(file.Open()).ReadBytes(1 << 16));
    }

    private static byte[] Zip(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var file = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                file.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private sealed class FailingLog : IStoredLog
    {
        public string Checkpoint => Log.Checkpoint;

        public IAsyncEnumerable<StoredEntry> Entries(CancellationToken cancellation) => Log.Entries(cancellation);

        public IAsyncEnumerable<byte[]> Pages(CancellationToken cancellation) =>
            Log.Pages(cancellation).Select(byte[] (_) => throw new IOException());
    }
}
