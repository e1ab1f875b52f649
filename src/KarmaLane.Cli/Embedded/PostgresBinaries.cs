using System.Globalization;
using System.Text.RegularExpressions;

namespace KarmaLane.Cli.Embedded;

/// <summary>Finds the bin folder of a PostgreSQL that can open a database.</summary>
internal static partial class PostgresBinaries
{
    private const string Override = "KARMALANE_POSTGRES_BIN";
    private const int Oldest = 15;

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

        var advice = $"Install {wanted} (apt install postgresql, dnf install postgresql-server or brew install postgresql), "
            + $"set {Override} to its bin folder, or give --database.";
        if (major is not (null or CondaForgePostgres.Major)) throw new CommandException($"No installed PostgreSQL fits. {advice}");
        try
        {
            return await new CondaForgePostgres(CondaForgePostgres.UsualCache).Fetch(cancellation);
        }
        catch (CommandException error)
        {
            throw new CommandException($"No installed PostgreSQL fits, and none could be fetched with micromamba: {error.Message} {advice}");
        }
    }

    private static IEnumerable<string> Installed() => UsualPlaces
        .Where(place => Directory.Exists(place.Parent))
        .SelectMany(place => Directory.GetDirectories(place.Parent, place.Pattern).Select(folder => Path.Join(folder, place.Bin)))
        .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted));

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
