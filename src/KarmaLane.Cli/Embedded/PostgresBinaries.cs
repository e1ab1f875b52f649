using System.Globalization;
using System.Text.RegularExpressions;

namespace KarmaLane.Cli.Embedded;

/// <summary>Finds the bin folder of a PostgreSQL that can open a database.</summary>
internal static partial class PostgresBinaries
{
    public const int Oldest = 15;

    private const string Override = "KARMALANE_POSTGRES_BIN";

    // Debian and Ubuntu; RHEL and Fedora; Alpine; Homebrew on Apple silicon, Intel and Linux; Postgres.app.
    private static readonly (string Parent, string Pattern, string Bin)[] UsualPlaces =
    [
        ("/usr/lib/postgresql", "*", "bin"),
        ("/usr", "pgsql-*", "bin"),
        ("/usr/libexec", "postgresql*", ""),
        ("/opt/homebrew/opt", "postgresql*", "bin"),
        ("/usr/local/opt", "postgresql*", "bin"),
        ("/home/linuxbrew/.linuxbrew/opt", "postgresql*", "bin"),
        ("/Applications/Postgres.app/Contents/Versions", "*", "bin"),
    ];

    /// <param name="major">The database's version, or null for a new one.</param>
    public static async Task<string> Find(int? major, CancellationToken cancellation)
    {
        var wanted = major is null ? $"PostgreSQL {Oldest} or later" : $"PostgreSQL {major}, which made this data folder";
        if (Environment.GetEnvironmentVariable(Override) is { Length: > 0 } chosen)
        {
            return await Newest([Path.GetFullPath(chosen)], major, cancellation)
                ?? throw new CommandException($"{Override} is {chosen}, which is not the bin folder of {wanted}.");
        }

        if (await Newest(Installed(), major, cancellation) is { } installed) return installed;

        var cache = PostgresCache.UsualFolder;
        if (await Newest(new PostgresCache(cache).BinFolders, major, cancellation) is { } kept) return kept;

        var failures = "";
        foreach (var (source, fetch) in Sources(cache, major))
        {
            try
            {
                var folder = await fetch(cancellation);
                var version = await Child.Run($"{folder}/postgres", ["--version"], cancellation);
                if (version.Succeeded) return folder;
                failures += $"\nThe copy in {Path.GetDirectoryName(folder)} does not run, so delete it: {version.Output}";
            }
            catch (Exception error) when (error is CommandException or IOException or UnauthorizedAccessException)
            {
                failures += $"\nIt could not be fetched with {source}: {error.Message}";
            }
        }

        var command = InstallCommand.For(OsRelease.Current, major);
        var advice = command is null ? "Install it from your system's packages." : $"To install it, run: {command}";
        throw new CommandException(
            $"This needs {wanted}, and none is installed.{failures}\n{advice}\n"
            + $"Or set {Override} to its bin folder, or give serve a --database.");
    }

    private static IEnumerable<(string Name, Func<CancellationToken, Task<string>> Fetch)> Sources(string cache, int? major)
    {
        if (OsRelease.Current.IsLike("debian"))
        {
            yield return ("apt", cancellation => new AptPostgres(cache).Fetch(major, cancellation));
        }

        if (major is null or CondaForgePostgres.Major && PathFolders().Any(folder => File.Exists($"{folder}/micromamba")))
        {
            yield return ("micromamba", new CondaForgePostgres(cache).Fetch);
        }
    }

    private static IEnumerable<string> Installed() => UsualPlaces
        .Where(place => Directory.Exists(place.Parent))
        .SelectMany(place => Directory.GetDirectories(place.Parent, place.Pattern).Select(folder => Path.Join(folder, place.Bin)))
        .Concat(PathFolders());

    private static IEnumerable<string> PathFolders() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted);

    private static async Task<string?> Newest(IEnumerable<string> folders, int? major, CancellationToken cancellation)
    {
        (string? Folder, int Major) best = (null, Oldest - 1);
        foreach (var folder in folders.Distinct().Where(folder => File.Exists($"{folder}/initdb") && File.Exists($"{folder}/pg_ctl")))
        {
            var version = Version().Match((await Child.Run($"{folder}/postgres", ["--version"], cancellation)).Output);
            var found = version.Success ? int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
            if (found > best.Major && found == (major ?? found)) best = (folder, found);
        }

        return best.Folder;
    }

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,3})")]
    private static partial Regex Version();
}
