using System.Buffers.Binary;
using KarmaLane.Audit.Proofs;
using KarmaLane.Audit.Signing;
using KarmaLane.Audit.Tests.City;

namespace KarmaLane.Audit.Tests.Signing;

public class CheckpointTests
{
    private const string EmptyRoot = "47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";

    private static readonly SigningKey Signer = MemoryLog.KeyOf(1);
    private static readonly VerifierKey Key = Signer.VerifierFor("log");
    private static readonly Checkpoint Empty = new("log", 0, MerkleTree.Root([]));

    [Fact]
    public void Every_public_checkpoint_verifies_and_has_the_root_of_its_entries()
    {
        var folder = Checkout.PublicFile("vectors/checkpoints");
        var key = VerifierKey.Parse("example.com/log/testdata+33d7b496+AeHTu4Q3hEIMHNqc6fASMsq3rKNx280NI+oO5xCFkkSx");
        var leaves = LeavesOf(File.ReadAllBytes(Path.Combine(folder, "tile/entries/000.p/15")));

        for (var size = 0; size <= 15; size++)
        {
            var note = File.ReadAllText(Path.Combine(folder, $"checkpoint.{size}"));

            Assert.Equal(new Checkpoint(key.Name, size, MerkleTree.Root([.. leaves[..size]])), Checkpoint.Open(note, key));
            Assert.Null(Checkpoint.Open(note.Replace($"\n{size}\n", $"\n{size + 1}\n"), key));
            Assert.Null(Checkpoint.Open(note, Signer.VerifierFor(key.Name)));
        }
    }

    [Fact]
    public void The_standard_s_example_note_verifies()
    {
        var text = File.ReadAllText(Checkout.PublicFile("vectors/example.vkey")).Trim();
        var key = VerifierKey.Parse(text);

        Assert.True(SignedNote.Parse(File.ReadAllText(Checkout.PublicFile("vectors/example.note")))?.IsSignedBy(key));
        Assert.Equal(text, key.ToString());
    }

    [Fact]
    public void A_signed_checkpoint_opens_under_its_own_key_only()
    {
        var note = Signer.Sign(Empty);

        Assert.StartsWith($"log\n0\n{EmptyRoot}\n\n— log ", note);
        Assert.Equal(Empty, Checkpoint.Open(note, Key));
        Assert.Null(Checkpoint.Open(note, MemoryLog.KeyOf(2).VerifierFor("log")));
        Assert.Null(Checkpoint.Open(note, Signer.VerifierFor("other")));
    }

    [Fact]
    public void A_signature_for_one_scheme_cannot_be_relabelled_for_another()
    {
        // One secret signs for all of a city's schemes, and a signature does not cover its key's name.
        var note = Signer.Sign(Empty with { Origin = "other" });
        var signature = Convert.FromBase64String(note.Split(' ')[^1])[4..];
        var relabelled = $"{note.Split('—')[0]}— log {Convert.ToBase64String([.. Key.Id, .. signature])}\n";

        Assert.True(SignedNote.Parse(relabelled)?.IsSignedBy(Key));
        Assert.Null(Checkpoint.Open(relabelled, Key));
    }

    [Theory]
    [InlineData($"log\n7\n{EmptyRoot}\n", true)]
    [InlineData($"log\n7\n{EmptyRoot}\nan extension\n", true)]
    [InlineData($"log\n7\n{EmptyRoot}\n\n", false)]
    [InlineData($"log\n07\n{EmptyRoot}\n", false)]
    [InlineData($"log\n-7\n{EmptyRoot}\n", false)]
    [InlineData($"\n7\n{EmptyRoot}\n", false)]
    [InlineData("log\n7\nAAAA\n", false)]
    [InlineData("log\n7\n", false)]
    public void A_checkpoint_is_read_only_in_the_standard_s_form(string text, bool valid) =>
        Assert.Equal(valid, Checkpoint.Parse(text) is not null);

    [Fact]
    public void A_key_with_any_character_changed_is_refused()
    {
        var text = Key.ToString();

        Assert.All(
            Enumerable.Range(0, text.Length),
            at => Assert.False(VerifierKey.TryParse($"{text[..at]}{(char)(text[at] ^ 1)}{text[(at + 1)..]}", out _)));
    }

    private static List<Hash> LeavesOf(ReadOnlySpan<byte> bundle)
    {
        using var hasher = new TreeHasher();
        var leaves = new List<Hash>();
        while (!bundle.IsEmpty)
        {
            var end = 2 + BinaryPrimitives.ReadUInt16BigEndian(bundle);
            leaves.Add(hasher.Leaf(bundle[2..end]));
            bundle = bundle[end..];
        }

        return leaves;
    }
}
