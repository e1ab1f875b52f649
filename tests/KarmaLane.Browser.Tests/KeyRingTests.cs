using System.Text;
using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Cli.Hosting;
using KarmaLane.Core;
using KarmaLane.Ledger.Auditing;
using KarmaLane.Storage.Backups;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Secrets;
using KarmaLane.Web.Pages;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Browser.Tests;

public sealed class KeyRingTests(Postgres postgres)
{
    [Theory]
    [InlineData("a replaced signing key")]
    [InlineData("a restore")]
    public async Task A_form_and_a_sign_in_end_on_a_new_node_after(string change)
    {
        await using var first = await ProviderNode.Start(postgres);
        first.Issuer.Visitor = ("clerk", ["admin"], null);
        var visitor = new Visitor(first.Url) { Host = "localhost" };
        await visitor.Get("/sign-in");
        var callback = await visitor.Authorize();

        await using var second = new TestNode(postgres) { Web = first.Web, Database = first.Database };
        await (change == "a restore" ? Restore(first, second) : ReplaceSigningKey(first, second));
        await first.Stop();
        await second.InitializeAsync();
        visitor.Site = second.Url;

        Assert.Equal("/console", (await visitor.Post("/sign-in", ("key", TestNode.AdminKey))).Location);
        Assert.Equal("/console", (await visitor.Get(callback)).Location);
    }

    [Fact]
    public async Task Nodes_that_start_together_share_one_key_that_the_database_alone_does_not_give()
    {
        var (database, folder) = (await postgres.NewDatabase(), postgres.NewFolder());
        await using var ledger = await NewInstallation(database, folder);
        var ring = ledger.GetRequiredService<KeyRing>();
        var nodes = Enumerable.Range(0, 4).Select(_ => Protector(ring)).ToList();

        var sent = await Task.WhenAll(nodes.Select(node => Task.Factory.StartNew(
            () => node.Protect("a form"), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.All(nodes, node => Assert.All(sent, token => Assert.Equal("a form", node.Unprotect(token))));
        Assert.Contains("<masterKey", Encoding.UTF8.GetString(Assert.Single(ring.Read().Keys)));
        var stored = (byte[])(await Postgres.Run(database, "SELECT sealed FROM service.key_ring"))!;
        Assert.DoesNotContain("masterKey", Encoding.UTF8.GetString(stored));
    }

    [Fact]
    public async Task A_lost_signing_key_takes_the_ring_with_it_and_an_outdated_one_adds_nothing()
    {
        var (database, folder, outdated) = (await postgres.NewDatabase(), postgres.NewFolder(), postgres.NewFolder());
        await using var ledger = await NewInstallation(database, folder);
        var ring = ledger.GetRequiredService<KeyRing>();
        ring.Add(1, [1]);
        File.Move(Path.Combine(folder, SigningKeyFile.Name), Path.Combine(outdated, SigningKeyFile.Name));

        await ledger.GetRequiredService<Notary>().Replace("a test");

        Assert.Empty(ring.Read().Keys);
        var behind = new KeyRing(ledger.GetRequiredService<Database>(), new SigningKeyFile(outdated));
        Assert.Throws<RefusedException>(() => behind.Add(2, [2]));
        var token = Protector(ring).Protect("a form");
        Assert.Equal("a form", Protector(ring).Unprotect(token));
    }

    private static IDataProtector Protector(KeyRing ring)
    {
        var services = new ServiceCollection().AddSingleton(ring);
        services.AddSharedKeyRing();
        return services.BuildServiceProvider().GetDataProtector("forms");
    }

    private static async Task<ServiceProvider> NewInstallation(string database, string folder)
    {
        var ledger = await OfflineLedger.Open(database, folder, CancellationToken.None);
        await ledger.GetRequiredService<Notary>().Start();
        return ledger;
    }

    private static async Task ReplaceSigningKey(TestNode from, TestNode to)
    {
        await from.Services.GetRequiredService<Notary>().Replace("a test");
        File.Copy(Path.Combine(from.Folder, SigningKeyFile.Name), Path.Combine(to.Folder, SigningKeyFile.Name));
    }

    private async Task Restore(TestNode from, TestNode to)
    {
        using var backup = new MemoryStream();
        var source = from.Services.GetRequiredService<Database>();
        await BackupWriter.Write(source, new SigningKeyFile(from.Folder), backup, CancellationToken.None);

        to.Database = await postgres.NewDatabase();
        await using var target = new Database(to.Database);
        using var reader = BackupReader.Open(backup);
        await reader.Restore(target, new SigningKeyFile(to.Folder), CancellationToken.None);
    }
}
