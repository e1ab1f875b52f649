using System.Numerics;
using KarmaLane.Audit.Proofs;

namespace KarmaLane.Ledger.Log;

/// <summary>
/// A log's Merkle tree. Each entry stores the subtrees that it completed, so any node costs a logarithmic number of rows.
/// </summary>
internal static class StoredTree
{
    public static async Task<long> SizeOf(this LedgerContext context, int scheme) =>
        await context.Entries.Where(entry => entry.SchemeId == scheme).MaxAsync(entry => (long?)entry.Position) + 1 ?? 0;

    public static async Task<Frontier> FrontierOf(this LedgerContext context, int scheme)
    {
        var size = await context.SizeOf(scheme);
        return new Frontier(size, await context.HashesOf(scheme, [.. new Subtree(0, size).Peaks()]));
    }

    public static async Task<Hash[]> HashesOf(this LedgerContext context, int scheme, IReadOnlyList<Subtree> nodes)
    {
        var positions = nodes.SelectMany(node => node.Peaks()).Select(peak => peak.End - 1).Distinct().ToArray();
        var stored = await context.Entries.Where(entry => entry.SchemeId == scheme && positions.Contains(entry.Position))
            .Select(entry => new { entry.Position, entry.Subtrees })
            .ToDictionaryAsync(entry => entry.Position, entry => entry.Subtrees);

        using var hasher = new TreeHasher();
        return [.. nodes.Select(node => new Frontier(node.Size, node.Peaks().Select(Stored)).Root(hasher))];

        Hash Stored(Subtree peak) =>
            new(stored[peak.End - 1].AsSpan(BitOperations.Log2((ulong)peak.Size) * Hash.Length, Hash.Length));
    }
}
