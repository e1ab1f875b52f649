using System.Numerics;

namespace KarmaLane.Audit.Proofs;

/// <summary>The right edge of a growing tree: enough to add a leaf and to find the root, in logarithmic space.</summary>
/// <param name="peaks">The hashes of the tree's <see cref="Subtree.Peaks"/>.</param>
public sealed class Frontier(long size, IEnumerable<Hash> peaks)
{
    private readonly Stack<Hash> _peaks = new(peaks);

    public long Size { get; private set; } = size;

    /// <summary>Adds a leaf, and returns the hash of each perfect subtree that it completes, starting with its own.</summary>
    public Hash[] Add(Hash leaf, TreeHasher hasher)
    {
        var completed = new Hash[1 + BitOperations.TrailingZeroCount(++Size)];
        completed[0] = leaf;
        for (var level = 1; level < completed.Length; level++) completed[level] = hasher.Node(_peaks.Pop(), completed[level - 1]);
        _peaks.Push(completed[^1]);
        return completed;
    }

    public Hash Root(TreeHasher hasher) => Size == 0 ? hasher.Fold([]) : _peaks.Aggregate((right, left) => hasher.Node(left, right));
}
