using System.Security.Cryptography;
using System.Text.Json;
using KarmaLane.Audit.Proofs;

namespace KarmaLane.Audit.Tests.Proofs;

public class ProofTests
{
    private static readonly Hash[] Leaves = [.. Enumerable.Range(0, 34).Select(leaf => new Hash(SHA256.HashData([0, (byte)leaf])))];

    [Fact]
    public void Every_public_inclusion_vector_gets_the_right_verdict() => CheckVectors(
        "inclusion", vector => ProofCheck.Inclusion(vector.LeafIdx, vector.TreeSize, vector.LeafHash, vector.Proof ?? [], vector.Root));

    [Fact]
    public void Every_public_consistency_vector_gets_the_right_verdict() => CheckVectors(
        "consistency", vector => ProofCheck.Consistency(vector.Size1, vector.Size2, vector.Root1, vector.Proof ?? [], vector.Root2));

    [Fact]
    public void A_fold_and_a_frontier_both_give_the_root_that_the_standard_defines()
    {
        using var hasher = new TreeHasher();
        var frontier = new Frontier(0, []);
        for (var size = 0; size < Leaves.Length; frontier.Add(Leaves[size++], hasher))
        {
            var resumed = new Frontier(size, new Subtree(0, size).Peaks().Select(peak => new Hash(RootOf(peak))));

            Assert.All(
                [MerkleTree.Root(Leaves.AsSpan(0, size)), frontier.Root(hasher), resumed.Root(hasher)],
                root => Assert.Equal(RootOf(new(0, size)), root.ToArray()));
        }
    }

    [Fact]
    public void Every_proof_in_a_small_tree_holds_for_its_own_place_only()
    {
        var cases = Enumerable.Range(1, Leaves.Length).SelectMany(size => Enumerable.Range(0, size), (size, place) => (size, place));
        foreach (var (size, place) in cases)
        {
            var (root, oldRoot) = (RootOf(new(0, size)), RootOf(new(0, place + 1)));
            var inclusion = MerkleTree.InclusionPath(place, size).Select(RootOf).ToList();
            var consistency = MerkleTree.ConsistencyPath(place + 1, size).Select(RootOf).ToList();
            for (var claimed = 0; claimed <= size; claimed++)
            {
                Assert.Equal(claimed == place, ProofCheck.Inclusion((ulong)claimed, (ulong)size, Leaves[place].ToArray(), inclusion, root));
                Assert.Equal(claimed == place, ProofCheck.Consistency((ulong)claimed + 1, (ulong)size, oldRoot, consistency, root));
            }
        }
    }

    /// <summary>The recursive definition in RFC 9162, section 2.1.1.</summary>
    private static byte[] RootOf(Subtree tree)
    {
        if (tree.Size <= 1) return tree.Size == 0 ? SHA256.HashData([]) : Leaves[tree.Start].ToArray();
        var left = 1;
        while (2 * left < tree.Size) left *= 2;
        return SHA256.HashData([1, .. RootOf(new(tree.Start, tree.Start + left)), .. RootOf(new(tree.Start + left, tree.End))]);
    }

    private static void CheckVectors(string kind, Func<Vector, bool> holds)
    {
        var files = Directory.GetFiles(Checkout.PublicFile($"vectors/{kind}"), "*.json", SearchOption.AllDirectories);
        var vectors = files.Select(file => JsonSerializer.Deserialize<Vector>(File.ReadAllBytes(file), JsonSerializerOptions.Web)!).ToList();

        Assert.Equal((98, 6), (vectors.Count, vectors.Count(vector => !vector.WantErr)));
        Assert.All(vectors, vector => Assert.Equal(!vector.WantErr, holds(vector)));
    }

    private sealed record Vector(
        string Desc, bool WantErr, byte[][]? Proof,
        ulong LeafIdx, ulong TreeSize, byte[] LeafHash, byte[] Root, ulong Size1, ulong Size2, byte[] Root1, byte[] Root2);
}
