using System.Runtime.Versioning;
using KarmaLane.Cli.Embedded;

namespace KarmaLane.Cli.Tests.Embedded;

[UnsupportedOSPlatform("windows")]
public sealed class CondaForgePostgresTests : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly DirectoryInfo _parent = Directory.CreateTempSubdirectory("karmalane-");

    private string Cache => Path.Join(_parent.FullName, "the city's cache");

    public void Dispose() => _parent.Delete(recursive: true);

    [Fact]
    public async Task The_real_build_makes_a_database_from_where_it_was_moved_to()
    {
        Assert.SkipUnless(Ci.IsRunning, "This downloads PostgreSQL, so it only runs in CI.");
        Assert.SkipWhen(Installed.Find("micromamba") is null, "micromamba is not installed.");
        Unix.MakePublic(_parent.FullName);

        var binaries = await new CondaForgePostgres(Cache).Fetch(default);
        var folder = new PostgresFolder($"{_parent.FullName}/data");
        await using var held = folder.Lock();
        var tools = await PostgresTools.For(binaries, folder.Path, default);
        await folder.Create(tools, default);

        Assert.Equal(CondaForgePostgres.Major, folder.MajorVersion);
        foreach (var (name, value) in new[] { ("timezone", "Europe/Zurich"), ("default_toast_compression", "lz4") })
        {
            var setting = await tools.Run("postgres", folder.Path, at => ["-C", name, "-D", at, "-c", $"{name}={value}"], default);
            Assert.Equal(new Child(true, value), setting);
        }
    }

    [Fact]
    public async Task The_build_is_fetched_once_and_from_no_other_channel()
    {
        var binaries = await With("""echo "$arguments" > "$prefix/bin/asked" """).Fetch(default);

        var asked = await File.ReadAllTextAsync($"{binaries}/asked");
        Assert.Contains("--override-channels --channel conda-forge ", asked);
        Assert.EndsWith(" postgresql=18\n", asked);
        Assert.Equal(binaries, await With("exit 1").Fetch(default));
    }

    [Fact]
    public async Task A_fetch_that_fails_says_why_and_leaves_nothing()
    {
        var error = await Assert.ThrowsAsync<CommandException>(() => With("echo no network >&2; exit 1").Fetch(default));

        Assert.Equal("no network", error.Message);
        Assert.Empty(Directory.GetFileSystemEntries(Cache));
    }

    [Fact]
    public async Task The_node_that_finishes_second_uses_the_first_ones_copy()
    {
        var binaries = await With("""mkdir -p "$prefix/../../postgres-18/bin/first" """).Fetch(default);

        Assert.True(Directory.Exists($"{binaries}/first"));
        Assert.Single(Directory.GetFileSystemEntries(Cache));
    }

    [Fact]
    public async Task Other_accounts_can_run_the_copy_but_reach_nothing_that_it_links_to()
    {
        var binaries = await With($"""touch "$prefix/bin/postgres"; ln -s "{_parent.FullName}" "$prefix/outside" """).Fetch(default);

        string[] paths = [Cache, $"{binaries}/..", binaries, $"{binaries}/postgres"];
        Assert.All(paths, path => Assert.True(File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead | UnixFileMode.OtherExecute)));
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(_parent.FullName));
    }

    /// <summary>Puts a script in micromamba's place, which makes the bin folder under a strict umask and then does as it is told.</summary>
    private CondaForgePostgres With(string commands)
    {
        var script = Path.Join(_parent.FullName, Path.GetRandomFileName());
        File.WriteAllText(script, $"""
            #!/bin/sh
            arguments="$*"
            while [ "$1" != --prefix ]; do shift; done
            prefix=$2
            umask 077
            mkdir -p "$prefix/bin"
            {commands}
            """);
        File.SetUnixFileMode(script, OwnerOnly);
        return new(Cache, script);
    }
}
