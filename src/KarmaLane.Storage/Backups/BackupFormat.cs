using System.Security.Cryptography;
using Npgsql;

namespace KarmaLane.Storage.Backups;

/// <param name="Migration">The last one applied, which fixes the tables and their columns.</param>
/// <param name="Tables">The SHA-256 of each table's file.</param>
internal sealed record Manifest(DateTimeOffset TakenAt, string Migration, byte[] SigningKey, Dictionary<string, string> Tables);

/// <summary>
/// A backup is a zip of a manifest and each table in COPY's binary format. It needs no pg_dump, and holds no SQL.
/// </summary>
internal static class BackupFormat
{
    public const string ManifestName = "manifest.json";

    /// <summary>
    /// Found in the catalogue, so that a new table cannot be forgotten. The cluster's members do not outlive it.
    /// </summary>
    public static Task<List<(string Name, string Columns)>> Tables(this NpgsqlConnection connection) => connection.Query(
        """
        SELECT format('%I.%I', nspname, relname),
               (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attname) FROM pg_attribute
                WHERE attrelid = class.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '')
        FROM pg_class class JOIN pg_namespace schema ON schema.oid = relnamespace
        WHERE nspname IN ('ledger', 'service') AND relkind = 'r'
          AND relname NOT IN ('migrations', 'cluster_members', 'cluster_version')
        ORDER BY class.oid
        """,
        row => (row.GetString(0), row.GetString(1)));

    public static Task<string> LastMigration(this NpgsqlConnection connection) =>
        connection.Single<string>("SELECT max(migration_id) FROM service.migrations");

    public static async Task<string> CopyAndHash(Stream from, Stream to, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        while (await from.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation) is > 0 and var length)
        {
            hash.AppendData(buffer, 0, length);
            await to.WriteAsync(buffer.AsMemory(0, length), cancellation);
            if (length < buffer.Length) break;
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public static RefusedException Refuse(string message) => new(Refusal.Conflict(message));
}
