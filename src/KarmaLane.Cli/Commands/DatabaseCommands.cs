using KarmaLane.Cli.Hosting;
using KarmaLane.Storage.Backups;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Secrets;
using KarmaLane.Storage.Setup;

namespace KarmaLane.Cli.Commands;

internal static class DatabaseCommands
{
    public static Command Migrate()
    {
        var grant = new Setting("--grant", "ROLE", "A database role for the nodes. It gets what they need, and cannot lift the ledger's guards.");
        Command command = new("migrate", "Create or upgrade the tables, as the role that owns them.") { Store.DatabaseOption, Store.DataOption, grant };
        command.SetAction(async (parsed, stop) =>
        {
            await using var store = await Store.Open(parsed, besideNode: false, stop);
            await using var database = new Database(store.ConnectionString);
            await Schema.Migrate(database, stop);
            Console.WriteLine("The database is up to date.");
            if (grant.Read(parsed) is not { } role) return;
            await NodePrivileges.Grant(database, role);
            Console.WriteLine($"Nodes can connect as {role}.");
        });
        return command;
    }

    public static Command Backup()
    {
        var file = new Argument<FileInfo>("FILE") { Description = "The zip file to write. It will hold personal details and the signing key." };
        Command command = new("backup", "Save the whole database and the signing key, while nodes run or not.") { file, Store.DatabaseOption, Store.DataOption };
        command.SetAction(async (parsed, stop) =>
        {
            var (target, key) = (parsed.GetRequiredValue(file), new SigningKeyFile(Store.ReadFolder(parsed)));
            if (target.Exists) throw new CommandException($"{target} exists already. Choose another name.");
            if (!File.Exists(key.Path)) throw new CommandException($"There is no signing key {key.Path}. Give a node's folder as --data.");

            await using var store = await Store.Open(parsed, besideNode: true, stop);
            await using var database = new Database(store.ConnectionString, onlyReads: true);
            using var backup = new PrivateFile(target.FullName);
            await BackupWriter.Write(database, key, backup.Draft, stop);
            backup.Commit(overwrite: false);
            Console.WriteLine($"Saved {target}. It holds personal details and the signing key, unencrypted.");
        });
        return command;
    }

    public static Command Restore()
    {
        var file = new Argument<FileInfo>("FILE") { Description = "What karmalane backup wrote." };
        Command command = new("restore", "Load a backup into an empty database, embedded or not.") { file, Store.DatabaseOption, Store.DataOption };
        command.SetAction(async (parsed, stop) =>
        {
            await using var input = parsed.GetRequiredValue(file).OpenInput();
            using var backup = BackupReader.Open(input);
            await using var store = await Store.Open(parsed, besideNode: false, stop);
            await using var database = new Database(store.ConnectionString);
            var key = new SigningKeyFile(store.DataFolder);
            await backup.Restore(database, key, stop);
            Console.WriteLine($"Restored the backup of {backup.TakenAt:u}. The signing key is {key.Path}; every node needs it.");
        });
        return command;
    }
}
