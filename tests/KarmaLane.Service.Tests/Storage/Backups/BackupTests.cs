using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using KarmaLane.Storage.Backups;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Secrets;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Service.Tests.Storage.Backups;

public class BackupTests(Postgres postgres)
{
    [Fact]
    public async Task A_backup_holds_the_key_of_its_own_instant_though_the_key_is_replaced_meanwhile()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var key = new SigningKeyFile(node.Folder);
        var secret = (await File.ReadAllTextAsync(key.Path)).Trim();
        using var zip = new WatchedStream(_ => File.WriteAllText(key.Path, Convert.ToBase64String(new byte[32])));

        await BackupWriter.Write(node.Services.GetRequiredService<Database>(), key, zip, default);

        Assert.NotEqual(secret, await File.ReadAllTextAsync(key.Path));
        using var backup = new ZipArchive(zip);
        Assert.Equal(secret, (string?)JsonNode.Parse(backup.GetEntry("manifest.json")!.Open())!["signingKey"]);
    }

    [Fact]
    public async Task A_restore_that_is_interrupted_says_so_leaves_nothing_and_can_be_run_again()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var people = Enumerable.Range(0, 5_000).Select(number => $"c{number},x{RandomNumberGenerator.GetHexString(200)}");
        await (await node.NewScheme()).Import($"id,name\n{string.Join('\n', people)}").Ok();
        using var saved = new MemoryStream();
        await BackupWriter.Write(node.Services.GetRequiredService<Database>(), new SigningKeyFile(node.Folder), saved, default);

        // The roster fills most of the file, so its middle is in mid-table.
        using var ctrlC = new CancellationTokenSource();
        using var file = new WatchedStream(position =>
        {
            if (position > saved.Length / 2 && position < saved.Length * 3 / 4) ctrlC.Cancel();
        });
        file.Write(saved.ToArray());
        var (address, key) = (await postgres.NewDatabase(), new SigningKeyFile(postgres.NewFolder()));
        await using var database = new Database(address);
        using var backup = BackupReader.Open(file);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => backup.Restore(database, key, ctrlC.Token));

        Assert.Equal(0L, await Postgres.Run(address, "SELECT count(*) FROM ledger.accounts"));
        Assert.False(File.Exists(key.Path));
        await backup.Restore(database, key, default);
        Assert.Equal(5_000L, await Postgres.Run(address, "SELECT count(*) FROM service.commuters"));
    }

    /// <summary>Tells its position before each read or write.</summary>
    private sealed class WatchedStream(Action<long> watch) : MemoryStream
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            watch(Position);
            return base.Read(buffer, offset, count);
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            watch(Position);
            base.Write(buffer, offset, count);
        }
    }
}
