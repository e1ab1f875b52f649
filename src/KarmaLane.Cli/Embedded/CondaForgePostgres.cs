namespace KarmaLane.Cli.Embedded;

/// <summary>conda-forge's build of PostgreSQL, for machines that have none installed.</summary>
internal sealed class CondaForgePostgres(string cache, string micromamba = "micromamba")
{
    /// <summary>No older one is fetched: the builds of 15 and 16 lack lz4, so they cannot read a ledger that another build wrote.</summary>
    public const int Major = 18;

    // Root's copy is run by another account, which cannot enter root's home.
    public static string UsualCache => Path.Join(Environment.IsPrivilegedProcess ? "/var/cache" : UsersCache, "karmalane");

    private static string UsersCache => Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen
        ? Path.GetFullPath(chosen)
        : Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify), ".cache");

    /// <summary>Returns the bin folder, fetching the build the first time.</summary>
    public async Task<string> Fetch(CancellationToken cancellation)
    {
        var home = Path.Join(cache, $"postgres-{Major}");
        if (Directory.Exists(home)) return $"{home}/bin";

        // Installed aside and moved whole, so that neither a crash nor a second node leaves half a copy.
        var scratch = Path.Join(cache, $"unfinished-{Guid.NewGuid():N}");
        var unfinished = $"{scratch}/postgres";
        Directory.CreateDirectory(scratch);
        try
        {
            await Console.Error.WriteLineAsync($"Fetching PostgreSQL {Major} from conda-forge, once, into {cache}.");
            string[] arguments =
            [
                "create", "--yes", "--override-channels", "--channel", "conda-forge",
                "--root-prefix", $"{scratch}/downloads", "--prefix", unfinished,

                // The server finds its time zones by a path that is written into it as it is installed.
                "--relocate-prefix", home,

                // Files that were linked would share their permissions with the user's other environments.
                "--always-copy",
                $"postgresql={Major}",
            ];
            if (await Child.Run(micromamba, arguments, cancellation) is { Succeeded: false } failed) throw new CommandException(failed.Output);

            LetOtherAccountsRun(unfinished);
            Directory.Move(unfinished, home);
        }
        catch (IOException) when (Directory.Exists(home))
        {
            // Another node finished first.
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }

        return $"{home}/bin";
    }

    private void LetOtherAccountsRun(string folder)
    {
        var notThroughLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (var path in Directory.EnumerateFileSystemEntries(folder, "*", notThroughLinks).Concat([folder, cache])) Unix.MakePublic(path);
    }
}
