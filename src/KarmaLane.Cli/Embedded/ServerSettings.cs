namespace KarmaLane.Cli.Embedded;

/// <summary>Settings for settling a million accounts on a machine that the database shares with its node.</summary>
internal static class ServerSettings
{
    /// <summary>Given on the command line, which outranks every configuration file.</summary>
    public static string For(int port, long memoryBytes)
    {
        string[] settings =
        [
            "listen_addresses=127.0.0.1",
            $"port={port}",
            "unix_socket_directories=",
            "max_connections=200",

            // The one name that PostgreSQL knows on a machine without tzdata.
            "timezone=GMT",

            "fsync=on",
            "synchronous_commit=on",
            "full_page_writes=on",

            $"shared_buffers={Share(8, 64, 2048)}",
            $"effective_cache_size={Share(2, 256, 65536)}",
            $"work_mem={Share(128, 4, 128)}",
            $"temp_buffers={Share(128, 8, 128)}",
            $"maintenance_work_mem={Share(32, 32, 512)}",
            $"wal_buffers={Share(256, 4, 64)}",

            // Room for a whole settlement between checkpoints, after each of which every page is logged afresh.
            $"max_wal_size={Share(2, 1024, 4096)}",
            "checkpoint_timeout=15min",
            "random_page_cost=1.1",
            "jit=off",

            // Parallel queries take the node's cores, and outgrow a container's 64 MB of /dev/shm.
            "max_parallel_workers_per_gather=0",

            // The statement and detail of an error can hold a commuter's name or plate.
            "log_error_verbosity=terse",
            "log_min_error_statement=panic",
            "log_checkpoints=off",
        ];
        return string.Join(' ', settings.Select(setting => $"-c {setting}"));

        string Share(int onePartIn, int leastMegabytes, int mostMegabytes) =>
            $"{Math.Clamp((memoryBytes >> 20) / onePartIn, leastMegabytes, mostMegabytes)}MB";
    }
}
