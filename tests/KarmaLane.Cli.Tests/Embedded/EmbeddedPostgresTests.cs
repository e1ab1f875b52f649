using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using KarmaLane.Cli.Embedded;
using Npgsql;

namespace KarmaLane.Cli.Tests.Embedded;

[UnsupportedOSPlatform("windows")]
public sealed class EmbeddedPostgresTests : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    // Mode 700, like root's home.
    private readonly DirectoryInfo _parent = Directory.CreateTempSubdirectory("karmalane-");

    private string Data => Path.Join(_parent.FullName, "the city's data");

    private string PidFile => $"{Data}/postgres/postmaster.pid";

    private int ServerId => int.Parse(File.ReadLines(PidFile).First(), CultureInfo.InvariantCulture);

    public void Dispose() => _parent.Delete(recursive: true);

    [Fact]
    public async Task The_server_is_private_durable_and_alone_on_its_folder()
    {
        await using var server = await Start();

        Assert.Equal("karmalane|127.0.0.1||on|UTF8|C", await Query(server, """
            SELECT concat_ws('|', datname, current_setting('listen_addresses'), current_setting('unix_socket_directories'),
                current_setting('fsync'), pg_encoding_to_char(encoding), datcollate)
            FROM pg_database WHERE datname = current_database()
            """));
        Assert.Equal(OwnerOnly, File.GetUnixFileMode($"{Data}/postgres/karmalane.password"));
        Assert.Equal(OwnerOnly | UnixFileMode.UserExecute, File.GetUnixFileMode(_parent.FullName));

        await using var stranger = new NpgsqlConnection($"{server.ConnectionString};Password=guess");
        Assert.Equal(PostgresErrorCodes.InvalidPassword, (await Assert.ThrowsAsync<PostgresException>(stranger.OpenAsync)).SqlState);

        Assert.Contains("already running", (await Assert.ThrowsAsync<CommandException>(Start)).Message);
        Assert.Equal(server.ConnectionString, EmbeddedPostgres.ConnectionStringIfRunning(Data));

        // The fields after the name are state, parent, group and session. Ctrl-C reaches only the terminal's session.
        if (OperatingSystem.IsLinux()) Assert.Equal($"{ServerId}", File.ReadAllText($"/proc/{ServerId}/stat").Split(") ")[1].Split(' ')[3]);
    }

    [Fact]
    public async Task What_was_committed_outlasts_a_stop_a_killed_node_and_a_killed_server()
    {
        await using (var first = await Start())
        {
            await Query(first, "CREATE TABLE kept AS SELECT 1 AS amount");
        }

        Assert.False(File.Exists(PidFile));
        Assert.Null(EmbeddedPostgres.ConnectionStringIfRunning(Data));

        // A killed node leaves its server running, and its lock free.
        await using var orphaned = await Start();
        await Query(orphaned, "INSERT INTO kept VALUES (20)");
        File.Delete($"{Data}/postgres.lock");

        await using var killed = await Start();
        await Query(killed, "INSERT INTO kept VALUES (300)");
        Process.GetProcessById(ServerId).Kill();
        File.Delete($"{Data}/postgres.lock");
        while (EmbeddedPostgres.ConnectionStringIfRunning(Data) is not null) await Task.Delay(10);

        await using var last = await Start();
        Assert.Equal(321L, await Query(last, "SELECT sum(amount) FROM kept"));
    }

    [Fact]
    public async Task Starting_a_copy_of_a_live_folder_leaves_the_original_running()
    {
        await using var original = await Start();
        await Query(original, "CHECKPOINT");
        Assert.True((await Child.Run("cp", ["-R", Data, $"{Data} copy"], default)).Succeeded);

        await using var copy = await EmbeddedPostgres.Start($"{Data} copy", default);

        Assert.Equal(1, await Query(original, "SELECT 1"));
        Assert.Equal(1, await Query(copy, "SELECT 1"));
    }

    [Fact]
    public async Task A_start_that_was_cut_short_in_initdb_leaves_nothing_in_the_way()
    {
        using var cancel = new CancellationTokenSource();
        Directory.CreateDirectory(Data);
        var start = EmbeddedPostgres.Start(Data, cancel.Token);
        while (!start.IsCompleted && !Directory.GetDirectories(Data).Any(folder => File.Exists($"{folder}/data/PG_VERSION")))
        {
            await Task.Delay(5);
        }

        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => start);

        await using var server = await Start();

        Assert.Equal(1, await Query(server, "SELECT 1"));
        Assert.Equal([$"{Data}/postgres"], Directory.GetDirectories(Data));
    }

    [Theory]
    [InlineData("PG_VERSION", "99", "This needs PostgreSQL 99")]
    [InlineData("thesis.txt", "Chapter 1", "holds files but no database")]
    public async Task A_folder_that_cannot_be_used_is_explained_and_left_alone(string file, string text, string expected)
    {
        Directory.CreateDirectory($"{Data}/postgres");
        await File.WriteAllTextAsync($"{Data}/postgres/{file}", text);

        Assert.Contains(expected, (await Assert.ThrowsAsync<CommandException>(Start)).Message);
        Assert.Equal(text, await File.ReadAllTextAsync($"{Data}/postgres/{file}"));
    }

    [Theory]
    [InlineData(512, "shared_buffers=64MB")]
    [InlineData(4096, "shared_buffers=512MB")]
    [InlineData(65536, "shared_buffers=2048MB")]
    public void Buffers_follow_the_machines_memory(long megabytes, string expected) =>
        Assert.Contains(expected, ServerSettings.For(5432, megabytes << 20));

    private static async Task<object?> Query(EmbeddedPostgres server, string sql)
    {
        await using var source = NpgsqlDataSource.Create(server.ConnectionString);
        await using var command = source.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }

    private Task<EmbeddedPostgres> Start() => EmbeddedPostgres.Start(Data, default);
}
