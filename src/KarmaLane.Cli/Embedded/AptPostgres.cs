using System.Globalization;

namespace KarmaLane.Cli.Embedded;

/// <summary>The system's own signed packages of PostgreSQL, unpacked into the cache instead of being installed.</summary>
/// <param name="programs">The folder that holds apt-get and apt-cache.</param>
internal sealed class AptPostgres(string cache, string programs = "/usr/bin")
{
    private const string Prefix = "postgresql-";

    private readonly PostgresCache _cache = new(cache);

    /// <param name="major">The version that is needed, or null for the newest.</param>
    /// <returns>The bin folder.</returns>
    public Task<string> Fetch(int? major, CancellationToken cancellation) => _cache.WithScratchFolder(async scratch =>
    {
        await Console.Error.WriteLineAsync($"Fetching PostgreSQL from this system's packages, once, into {cache}.");
        var apt = new PrivateApt(scratch, programs);
        var complaints = await apt.Update(cancellation);
        if (Choose(await apt.PackagesStartingWith(Prefix, cancellation), major) is not { } version)
        {
            var wanted = major is null ? $"{PostgresBinaries.Oldest} or later" : $"{major}";
            throw new CommandException($"No signed source of this system offers PostgreSQL {wanted}. {complaints}".TrimEnd());
        }

        var build = $"{scratch}/postgres";
        var packages = await apt.Download([$"{Prefix}{version}", $"{Prefix}client-{version}", "libpq5"], cancellation);
        foreach (var package in packages.Where(IsSafeToLoad))
        {
            var unpacked = await Child.Run("dpkg-deb", ["--extract", package, build], cancellation);
            if (!unpacked.Succeeded) throw new CommandException(unpacked.Output);
        }

        WrapPrograms(build, version);

        // Named for the system, since the next release of it has other libraries and needs a copy of its own.
        return _cache.Keep(build, $"{version}-{OsRelease.Current.Id}{OsRelease.Current.Version}");
    });

    private static int? Choose(string[] packages, int? major) => packages
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(name => int.TryParse(name[Prefix.Length..], CultureInfo.InvariantCulture, out var version) ? version : (int?)null)
        .Where(version => version >= PostgresBinaries.Oldest && version == (major ?? version))
        .Max();

    // The C library works only with the loader that was installed with it.
    private static bool IsSafeToLoad(string package) => !Path.GetFileName(package).StartsWith("libc6_", StringComparison.Ordinal);

    /// <summary>Fills the bin folder with scripts that run each program with the unpacked libraries.</summary>
    private static void WrapPrograms(string build, int version)
    {
        var programs = $"usr/lib/postgresql/{version}/bin";
        var libraries = Directory.GetDirectories($"{build}/usr/lib", "*-linux-*")
            .Select(Path.GetFileName)
            .SelectMany(architecture => new[] { $"$root/usr/lib/{architecture}", $"$root/lib/{architecture}" });

        Directory.CreateDirectory($"{build}/bin");
        foreach (var name in Directory.GetFiles($"{build}/{programs}").Select(Path.GetFileName))
        {
            File.WriteAllText($"{build}/bin/{name}", $"""
                #!/bin/sh
                root=$(dirname "$(readlink -f "$0")")/..
                export LD_LIBRARY_PATH="{string.Join(':', libraries)}"
                exec "$root/{programs}/{name}" "$@"

                """);
        }
    }
}
