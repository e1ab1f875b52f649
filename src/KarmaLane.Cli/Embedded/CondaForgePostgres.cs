namespace KarmaLane.Cli.Embedded;

/// <summary>conda-forge's build of PostgreSQL, for machines that have none installed.</summary>
/// <param name="cache">The folder that keeps a copy of each major version.</param>
internal sealed class CondaForgePostgres(string cache, string micromamba = "micromamba")
{
    /// <summary>The newest major version that the tests have passed on.</summary>
    public const int Newest = 18;

    // Root's copy is run by another account, which cannot enter root's home.
    public static string UsualCache => Path.Join(Environment.IsPrivilegedProcess ? "/var/cache" : UsersCache, "karmalane");

    private static string UsersCache => Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen
        ? Path.GetFullPath(chosen)
        : Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify), ".cache");

    /// <summary>Returns the bin folder, fetching the version the first time.</summary>
    public async Task<string> Fetch(int major, CancellationToken cancellation)
    {
        var home = Path.Join(cache, $"postgres-{major}");
        if (Directory.Exists(home)) return $"{home}/bin";

        // Installed aside and moved whole, so that neither a crash nor a second node leaves half a copy.
        var scratch = Path.Join(cache, $"unfinished-{Guid.NewGuid():N}");
        var unfinished = $"{scratch}/postgres";
        Directory.CreateDirectory(scratch);
        try
        {
            await Console.Error.WriteLineAsync($"Fetching PostgreSQL {major} from conda-forge, once, into {cache}.");
            string[] arguments =
            [
                "create", "--yes", "--override-channels", "--channel", "conda-forge",
                "--root-prefix", $"{scratch}/downloads", "--prefix", unfinished,

                // The server finds its time zones by a path that is written into it as it is installed.
                "--relocate-prefix", home,

                // Files that were linked would share their permissions with the user's other environments.
                "--always-copy",
                $"postgresql={major}",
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
