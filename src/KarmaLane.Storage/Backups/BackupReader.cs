using System.IO.Compression;
using System.Text.Json;
using KarmaLane.Audit.Signing;
using KarmaLane.Storage.Secrets;
using KarmaLane.Storage.Setup;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace KarmaLane.Storage.Backups;

public sealed class BackupReader : IDisposable
{
    private const int LongestManifest = 1 << 20;

    private readonly ZipArchive _zip;
    private readonly Manifest _manifest;

    private BackupReader(ZipArchive zip, Manifest manifest) => (_zip, _manifest) = (zip, manifest);

    public DateTimeOffset TakenAt => _manifest.TakenAt;

    private static RefusedException Damaged =>
        BackupFormat.Refuse("The file is not a KarmaLane backup, or is damaged. Nothing was restored.");

    public static BackupReader Open(Stream file)
    {
        try
        {
            var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.GetEntry(BackupFormat.ManifestName) is not { Length: <= LongestManifest } entry) throw Damaged;
            using var json = entry.Open();
            var manifest = JsonSerializer.Deserialize<Manifest>(json, JsonSerializerOptions.Web);
            return manifest is { Migration: not null, Tables: not null, SigningKey.Length: SigningKey.Length }
                ? new BackupReader(zip, manifest)
                : throw Damaged;
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            throw Damaged;
        }
    }

    /// <summary>Makes the tables as they were, fills them in one transaction, and then brings them up to date.</summary>
    public async Task Restore(Database database, SigningKeyFile keyFile, CancellationToken cancellation)
    {
        var key = new SigningKey(_manifest.SigningKey);
        var present = keyFile.Read();
        if (present?.PublicKey.SequenceEqual(key.PublicKey) == false)
        {
            throw BackupFormat.Refuse($"{keyFile.Path} is another signing key than the backup's. Choose another --data folder.");
        }

        await using (var context = database.Context())
        {
            if (!context.Database.GetMigrations().Contains(_manifest.Migration))
            {
                throw BackupFormat.Refuse(
                    "The backup was made by a newer release of KarmaLane. Restore it with that release or a later one.");
            }
        }

        await Schema.MigrateTo(_manifest.Migration, database, cancellation);
        await using (var connection = await database.Work.OpenConnectionAsync(cancellation))
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            await connection.Execute("SET LOCAL application_name = 'karmalane restore'; LOCK TABLE service.installation");
            if (await connection.Single<bool>("SELECT EXISTS (TABLE service.installation)")
                || await connection.LastMigration() != _manifest.Migration)
            {
                throw BackupFormat.Refuse("The database is in use already, and a restore overwrites nothing. "
                    + "Give an empty database, or a new --data folder.");
            }

            foreach (var (table, columns) in await connection.Tables()) await Fill(connection, table, columns, cancellation);
            var publicKey = await connection.Single<byte[]>("SELECT public_key FROM service.installation");
            if (!publicKey.SequenceEqual(key.PublicKey)) throw Damaged;
            if (present is null) keyFile.Write(_manifest.SigningKey, overwrite: false);
            await transaction.CommitAsync(cancellation);
        }

        await Schema.Migrate(database, cancellation);
    }

    public void Dispose() => _zip.Dispose();

    private async Task Fill(NpgsqlConnection connection, string table, string columns, CancellationToken cancellation)
    {
        // The guards would post every posting again, to balances that hold it already.
        await connection.Execute($"ALTER TABLE {table} DISABLE TRIGGER USER");
        try
        {
            await using var file = await (_zip.GetEntry(table) ?? throw Damaged).OpenAsync(cancellation);
            await using var rows = await connection.RawCopy($"{table} ({columns}) FROM STDIN", cancellation);
            var hash = await BackupFormat.CopyAndHash(file, rows, cancellation);
            if (hash != _manifest.Tables.GetValueOrDefault(table)) throw Damaged;
        }
        catch (Exception error) when (error is InvalidDataException or PostgresException { SqlState: ['2', '2' or '3', ..] })
        {
            // A copy that is stopped ends in mid-row, and PostgreSQL's complaint about that hides the cause.
            cancellation.ThrowIfCancellationRequested();
            throw Damaged;
        }

        await connection.Execute($"ALTER TABLE {table} ENABLE TRIGGER USER; ANALYZE {table}");
        var counters = await connection.Query(
            """
            SELECT quote_ident(attname), pg_get_serial_sequence(@table, attname)
            FROM pg_attribute WHERE attrelid = @table::regclass AND attidentity <> ''
            """,
            row => (Column: row.GetString(0), Sequence: row.GetString(1)), new { table });
        foreach (var (column, sequence) in counters)
        {
            await connection.Execute($"SELECT setval(@sequence::regclass, max({column})) FROM {table}", new { sequence });
        }
    }
}
