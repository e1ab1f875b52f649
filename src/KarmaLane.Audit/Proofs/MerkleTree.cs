using System.Numerics;

namespace KarmaLane.Audit.Proofs;

/// <summary>The leaves from <paramref name="Start"/> up to, but not including, <paramref name="End"/>: one node of a tree.</summary>
public readonly record struct Subtree(long Start, long End)
{
    public long Size => End - Start;

    /// <summary>The left child takes the largest power of two that is smaller than the size.</summary>
    public (Subtree Left, Subtree Right) Split()
    {
        var middle = Start + (1L << BitOperations.Log2((ulong)Size - 1));
        return (new(Start, middle), new(middle, End));
    }

    /// <summary>The perfect subtrees that make it up, largest first. Their hashes never change as a log grows.</summary>
    public IEnumerable<Subtree> Peaks()
    {
        for (var start = Start; start < End;)
        {
            var peak = new Subtree(start, start + (1L << BitOperations.Log2((ulong)(End - start))));
            yield return peak;
            start = peak.End;
        }
    }
}

/// <summary>Which nodes make up the proofs of RFC 9162, sections 2.1.3.1 and 2.1.4.1.</summary>
public static class MerkleTree
{
    public static Hash Root(ReadOnlySpan<Hash> leaves)
    {
        using var hasher = new TreeHasher();
        return hasher.Fold(leaves.ToArray());
    }

    public static IReadOnlyList<Subtree> InclusionPath(long index, long size)
    {
        var path = new Stack<Subtree>();
        for (var tree = new Subtree(0, size); tree.Size > 1;)
        {
            var (left, right) = tree.Split();
            (tree, var sibling) = index < left.End ? (left, right) : (right, left);
            path.Push(sibling);
        }

        return [.. path];
    }

    public static IReadOnlyList<Subtree> ConsistencyPath(long oldSize, long size)
    {
        var path = new Stack<Subtree>();
        var tree = new Subtree(0, size);
        while (tree.End != oldSize)
        {
            var (left, right) = tree.Split();
            (tree, var sibling) = oldSize <= left.End ? (left, right) : (right, left);
            path.Push(sibling);
        }

        // A subtree that starts at 0 is the old root itself, which the verifier already has.
        if (tree.Start != 0) path.Push(tree);
        return [.. path];
    }

    /// <summary>The inclusion proof of one of these leaves.</summary>
    public static Hash[] Prove(Hash[] leaves, int index) =>
        [.. InclusionPath(index, leaves.Length).Select(node => Root(leaves.AsSpan((int)node.Start, (int)node.Size)))];
}
