namespace KarmaLane.Cli.Embedded;

/// <summary>conda-forge's build of PostgreSQL, for machines that have none installed.</summary>
internal sealed class CondaForgePostgres(string cache, string micromamba = "micromamba")
{
    /// <summary>No older one is fetched: the builds of 15 and 16 lack lz4, so they cannot read a ledger that another build wrote.</summary>
    public const int Major = 18;

    private readonly PostgresCache _cache = new(cache);

    /// <summary>Returns the bin folder, fetching the build the first time.</summary>
    public async Task<string> Fetch(CancellationToken cancellation)
    {
        var home = _cache.Home($"{Major}");
        if (Directory.Exists(home)) return $"{home}/bin";

        return await _cache.WithScratchFolder(async scratch =>
        {
            await Console.Error.WriteLineAsync($"Fetching PostgreSQL {Major} from conda-forge, once, into {cache}.");
            var unfinished = $"{scratch}/postgres";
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
            var created = await Child.Run(micromamba, arguments, cancellation);
            return created.Succeeded ? _cache.Keep(unfinished, $"{Major}") : throw new CommandException(created.Output);
        });
    }
}
