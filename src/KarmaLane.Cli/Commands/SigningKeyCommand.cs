using KarmaLane.Cli.Hosting;
using KarmaLane.Ledger.Auditing;
using KarmaLane.Storage.Secrets;

namespace KarmaLane.Cli.Commands;

internal static class SigningKeyCommand
{
    public static Command Create()
    {
        Command replace = new("replace", "Make a new signing key, and announce it in every scheme's log.") { Store.DatabaseOption, Store.DataOption };
        replace.SetAction(async (parsed, stop) =>
        {
            await using var store = await Store.Open(parsed, besideNode: true, stop);
            await using var ledger = await OfflineLedger.Open(store.ConnectionString, store.DataFolder, stop);
            var keys = await ledger.GetRequiredService<Notary>().Replace($"{Environment.UserName}, on the command line");
            Console.WriteLine($"The new key is in {ledger.GetRequiredService<SigningKeyFile>().Path}. Copy it to every other node's data folder.");
            Console.WriteLine("Publish these verifier keys, so that auditors can confirm them:");
            foreach (var key in keys) Console.WriteLine(key);
        });
        return new Command("signing-key", "Manage the key that signs checkpoints.") { replace };
    }
}
