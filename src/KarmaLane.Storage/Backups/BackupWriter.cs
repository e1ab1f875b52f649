using System.Data;
using System.IO.Compression;
using System.Text.Json;
using KarmaLane.Storage.Secrets;

namespace KarmaLane.Storage.Backups;

public static class BackupWriter
{
    /// <summary>Writes the database as of one instant. Bids and settlements go on meanwhile.</summary>
    public static async Task Write(Database database, SigningKeyFile key, Stream output, CancellationToken cancellation)
    {
        await using var connection = await database.Work.OpenConnectionAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        await connection.Execute("SET LOCAL application_name = 'karmalane backup'");
        var takenAt = DateTimeOffset.UtcNow;
        var publicKeys = await connection.Query(
            "SELECT public_key FROM service.installation", row => row.GetFieldValue<byte[]>(0));
        if (publicKeys is not [var expected] || key.ReadSecretMatching(expected) is not { } secret)
        {
            throw BackupFormat.Refuse($"{key.Path} is not the key that this database's logs are signed with.");
        }

        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        Dictionary<string, string> hashes = [];
        foreach (var (table, columns) in await connection.Tables())
        {
            await using var rows = await connection.RawCopy($"{table} ({columns}) TO STDOUT", cancellation);
            await using var file = await zip.CreateEntry(table, CompressionLevel.Fastest).OpenAsync(cancellation);
            hashes[table] = await BackupFormat.CopyAndHash(rows, file, cancellation);
        }

        await using var manifest = await zip.CreateEntry(BackupFormat.ManifestName).OpenAsync(cancellation);
        var contents = new Manifest(takenAt, await connection.LastMigration(), secret, hashes);
        await JsonSerializer.SerializeAsync(manifest, contents, JsonSerializerOptions.Web, cancellation);
    }
}
