namespace KarmaLane.Audit.Proofs;

/// <summary>Checks proofs from outside, by RFC 9162, sections 2.1.3.2 and 2.1.4.2. Any size and any bytes get a verdict.</summary>
internal static class ProofCheck
{
    public static bool Inclusion(ulong index, ulong size, byte[] leafHash, IReadOnlyList<byte[]> proof, byte[] root) =>
        index < size
        && Climb(index, size - 1, [leafHash, .. proof]) is var (_, whole)
        && root.SequenceEqual(whole.ToArray());

    public static bool Consistency(ulong oldSize, ulong size, byte[] oldRoot, IReadOnlyList<byte[]> proof, byte[] root)
    {
        if (oldSize == 0 || oldSize > size) return false;
        if (oldSize == size) return proof.Count == 0 && oldRoot.SequenceEqual(root);
        if (proof.Count == 0) return false;

        // The path starts at the old tree's last perfect subtree. The proof leaves that out when it is the old root itself.
        var levels = (int)ulong.TrailingZeroCount(oldSize);
        var path = ulong.IsPow2(oldSize) ? [oldRoot, .. proof] : proof;
        return Climb((oldSize - 1) >> levels, (size - 1) >> levels, path) is var (left, whole)
            && oldRoot.SequenceEqual(left.ToArray())
            && root.SequenceEqual(whole.ToArray());
    }

    /// <summary>From a node and its siblings, finds the root of the tree that ends at that node, and of the whole tree.</summary>
    private static (Hash Left, Hash Whole)? Climb(ulong node, ulong lastNode, IReadOnlyList<byte[]> path)
    {
        if (path.Any(hash => hash is not { Length: Hash.Length })) return null;
        using var hasher = new TreeHasher();
        var (left, whole) = (new Hash(path[0]), new Hash(path[0]));
        foreach (var sibling in path.Skip(1).Select(bytes => new Hash(bytes)))
        {
            if (lastNode == 0) return null;

            // A last node with no sibling is carried up until it is a right child.
            while (node == lastNode && ulong.IsEvenInteger(node)) (node, lastNode) = (node >> 1, lastNode >> 1);
            (left, whole) = ulong.IsOddInteger(node)
                ? (hasher.Node(sibling, left), hasher.Node(sibling, whole))
                : (left, hasher.Node(whole, sibling));
            (node, lastNode) = (node >> 1, lastNode >> 1);
        }

        return lastNode == 0 ? (left, whole) : null;
    }
}
