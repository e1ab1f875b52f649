namespace KarmaLane.Cli.Embedded;

/// <summary>The folder that keeps the builds of PostgreSQL that were fetched.</summary>
internal sealed class PostgresCache(string folder)
{
    // Root's copy is run by another account, which cannot enter root's home.
    public static string UsualFolder => Path.Join(Environment.IsPrivilegedProcess ? "/var/cache" : UsersCache(), "karmalane");

    public IEnumerable<string> BinFolders =>
        Directory.Exists(folder) ? Directory.GetDirectories(folder, "postgres-*").Select(home => $"{home}/bin") : [];

    public string Home(string build) => Path.Join(folder, $"postgres-{build}");

    /// <summary>Lends a folder for downloads and unfinished work, and removes it afterwards.</summary>
    public async Task<string> WithScratchFolder(Func<string, Task<string>> work)
    {
        var scratch = Directory.CreateDirectory(Path.Join(folder, $"unfinished-{Guid.NewGuid():N}"));
        try
        {
            return await work(scratch.FullName);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Moves a build into place whole, so that neither a crash nor a second node leaves half a copy.</summary>
    /// <returns>Its bin folder.</returns>
    public string Keep(string finished, string build)
    {
        var home = Home(build);
        LetOtherAccountsRun(finished);
        try
        {
            Directory.Move(finished, home);
        }
        catch (IOException) when (Directory.Exists(home))
        {
            // Another node finished first.
        }

        return $"{home}/bin";
    }

    private static string UsersCache()
    {
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen) return Path.GetFullPath(chosen);
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return Path.Join(home, ".cache");
    }

    private void LetOtherAccountsRun(string build)
    {
        var skipLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (var path in Directory.EnumerateFileSystemEntries(build, "*", skipLinks).Concat([build, folder]))
        {
            Unix.MakePublic(path);
        }
    }
}
