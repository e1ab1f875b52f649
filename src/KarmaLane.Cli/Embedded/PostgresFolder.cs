using System.Globalization;
using System.Security.Cryptography;
using KarmaLane.Storage.Secrets;

namespace KarmaLane.Cli.Embedded;

/// <summary>PostgreSQL's files within a data folder. Everything of ours there has a name that starts with "postgres".</summary>
internal sealed class PostgresFolder(string dataFolder)
{
    public const string User = "karmalane";
    public const string LogName = "server.log";

    private const string PasswordName = "karmalane.password";
    private const string UnfinishedPrefix = "postgres.unfinished-";

    private readonly string _dataFolder = System.IO.Path.GetFullPath(dataFolder);

    public string Path => System.IO.Path.Join(_dataFolder, "postgres");

    public string Log => $"{Path}/{LogName}";

    public string Password => File.Exists($"{Path}/{PasswordName}")
        ? File.ReadAllText($"{Path}/{PasswordName}").Trim()
        : throw new CommandException($"{Path} has no {PasswordName}, so KarmaLane did not make it. Choose another --data folder.");

    /// <summary>Null until the folder has been made.</summary>
    public int? MajorVersion => File.Exists($"{Path}/PG_VERSION")
        && int.TryParse(File.ReadAllText($"{Path}/PG_VERSION"), CultureInfo.InvariantCulture, out var major) ? major : null;

    /// <summary>Takes the folder for this process. The system lets go of the lock however the process ends.</summary>
    public FileStream Lock()
    {
        Unix.CreatePrivateFolder(_dataFolder);
        try
        {
            return new FileStream($"{Path}.lock", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult == Unix.WouldBlock)
        {
            throw new CommandException($"Another KarmaLane is already running on {_dataFolder}. Stop it, or choose another --data folder.");
        }
    }

    /// <summary>Makes the folder aside and then moves it into place, so that a crash leaves either a whole one or none.</summary>
    public async Task Create(PostgresTools tools, CancellationToken cancellation)
    {
        if (Directory.Exists(Path) && Directory.EnumerateFileSystemEntries(Path).Any())
        {
            throw new CommandException($"{Path} holds files but no database. Move it away, or choose another --data folder.");
        }

        var unfinished = System.IO.Path.Join(_dataFolder, $"{UnfinishedPrefix}{Guid.NewGuid():N}");
        Unix.CreatePrivateFolder(unfinished);
        PrivateFile.Write($"{unfinished}/{PasswordName}", RandomNumberGenerator.GetHexString(48, lowercase: true), overwrite: false);
        await tools.HandOver(unfinished, cancellation);

        var initdb = await tools.Run(
            "initdb",
            unfinished,
            at =>
            [
                "-D", $"{at}/data", "-U", User, $"--pwfile={at}/{PasswordName}",
                "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C", "--data-checksums",
            ],
            cancellation);
        if (!initdb.Succeeded) throw new CommandException($"The embedded PostgreSQL could not be set up in {_dataFolder}: {initdb.Output}");

        File.Move($"{unfinished}/{PasswordName}", $"{unfinished}/data/{PasswordName}");
        Folder.Flush($"{unfinished}/data");
        if (Directory.Exists(Path)) Directory.Delete(Path);
        Directory.Move($"{unfinished}/data", Path);
        Folder.Flush(_dataFolder);
        RemoveUnfinished();
    }

    private void RemoveUnfinished()
    {
        foreach (var folder in Directory.GetDirectories(_dataFolder, $"{UnfinishedPrefix}*"))
        {
            try
            {
                Directory.Delete(folder, recursive: true);
            }
            catch (IOException)
            {
                // The initdb of a killed start is still writing there. What it leaves does no harm.
            }
        }
    }
}
