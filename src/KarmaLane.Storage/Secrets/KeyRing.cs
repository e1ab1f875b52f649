using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Storage.Secrets;

/// <param name="NextPosition">Where the next key goes, unless another node adds one first.</param>
public sealed record KeyRingContents(IReadOnlyList<byte[]> Keys, int NextPosition);

/// <summary>
/// The keys with which all nodes protect forms and sign-ins. Each is sealed under the signing key, the one secret that nodes
/// share outside the database. Reading and adding block, because ASP.NET's key repository has no asynchronous form.
/// </summary>
public sealed class KeyRing(Database database, SigningKeyFile file)
{
    /// <summary>Leaves out the keys that were sealed under a signing key since lost.</summary>
    public KeyRingContents Read()
    {
        using var context = database.QuickContext();
        var sealer = Sealer.Of(context.Installation.Single(), file);
        var rows = context.KeyRing.OrderBy(row => row.Position).ToList();
        var keys = rows.Select(row => sealer.Open(row.Sealed)).OfType<byte[]>();
        return new KeyRingContents([.. keys], rows.Count == 0 ? 1 : rows[^1].Position + 1);
    }

    /// <summary>Does nothing if the position is taken, so that nodes that start together agree on one key.</summary>
    public void Add(int position, byte[] key)
    {
        using var context = database.QuickContext();
        var box = Sealer.Of(context.Installation.Single(), file).Seal(key);
        context.Database.ExecuteSql(
            $"INSERT INTO service.key_ring (position, sealed) VALUES ({position}, {box}) ON CONFLICT DO NOTHING");
    }
}
