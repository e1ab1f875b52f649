using System.Runtime.Versioning;
using System.Security.Cryptography;
using KarmaLane.Cli.Embedded;

namespace KarmaLane.Cli.Tests.Embedded;

/// <summary>Runs the real apt, mostly on a system of the test's own whose source is a folder.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class AptPostgresTests : IDisposable
{
    private readonly string _system = Directory.CreateTempSubdirectory("karmalane-").FullName;

    public AptPostgresTests() => Unix.MakePublic(_system);

    private string Cache => Path.Join(_system, "the city's cache");

    public void Dispose() => Directory.Delete(_system, recursive: true);

    [Fact]
    public async Task The_systems_real_packages_make_a_database()
    {
        Assert.SkipUnless(Ci.IsRunning, "This downloads PostgreSQL, so it only runs in CI.");
        SkipWithoutApt();

        var binaries = await new AptPostgres(Cache).Fetch(major: null, default);
        var folder = new PostgresFolder($"{_system}/data");
        await using var held = folder.Lock();
        var tools = await PostgresTools.For(binaries, folder.Path, default);
        await folder.Create(tools, default);

        var setting = await tools.Run("postgres", folder.Path, at => ["-C", "data_checksums", "-D", at], default);
        Assert.Equal(new Child(true, "on"), setting);
    }

    [Theory]
    [InlineData(null, 16)]
    [InlineData(15, 15)]
    public async Task Packages_that_dpkg_thinks_installed_are_fetched_past_a_broken_source_and_run_no_hook(int? major, int chosen)
    {
        var apt = await SystemOffering([14, 15, 16], trusted: true);

        var binaries = await apt.Fetch(major, default);

        Assert.Equal(new Child(true, $"postgres {chosen} with libpq"), await Child.Run($"{binaries}/postgres", [], default));
        Assert.Equal(new Child(true, $"psql {chosen} with libpq"), await Child.Run($"{binaries}/psql", [], default));
        Assert.Equal([binaries], new PostgresCache(Cache).BinFolders);
        Assert.Single(Directory.GetFileSystemEntries(Cache));
        Assert.False(File.Exists($"{_system}/hooked"));
    }

    [Theory]
    [InlineData(14, true, "offers PostgreSQL 15 or later.")]
    [InlineData(16, false, "does not have a Release file")]
    public async Task A_version_too_old_is_refused_and_so_is_an_unsigned_source(int version, bool trusted, string reason)
    {
        var apt = await SystemOffering([version], trusted);

        var error = await Assert.ThrowsAsync<CommandException>(() => apt.Fetch(major: null, default));

        Assert.Contains(reason, error.Message);
        Assert.Empty(Directory.GetFileSystemEntries(Cache));
    }

    private static void SkipWithoutApt() => Assert.SkipUnless(OsRelease.Current.IsLike("debian"), "This system has no apt.");

    private static void Write(string path, string text)
    {
        Unix.MakePublic(Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName);
        File.WriteAllText(path, $"{text}\n");
        Unix.MakePublic(path);
    }

    /// <summary>A system that has every package installed, a source that is gone, hooks, and no care for signatures.</summary>
    private async Task<AptPostgres> SystemOffering(int[] versions, bool trusted)
    {
        SkipWithoutApt();
        Write($"{_system}/source/Packages", "");
        await Publish("libpq5", "usr/lib/any-linux-gnu/libpq.so.5", "libpq");
        foreach (var version in versions)
        {
            var script = $"#!/bin/sh\necho ${{0##*/}} {version} with $(cat \"${{LD_LIBRARY_PATH%%:*}}/libpq.so.5\")";
            await Publish($"postgresql-{version}", $"usr/lib/postgresql/{version}/bin/postgres", script);
            await Publish($"postgresql-client-{version}", $"usr/lib/postgresql/{version}/bin/psql", script);
        }

        var trust = trusted ? "[trusted=yes]" : "";
        Write($"{_system}/etc/sources.list", $"deb copy:{_system}/gone ./\ndeb {trust} copy:{_system}/source ./");
        Write($"{_system}/etc/main.conf", $$"""
            Dir::Etc "{{_system}}/etc";
            Dir::State::status "{{_system}}/status";
            APT::Update::Pre-Invoke { "touch {{_system}}/hooked"; };
            Acquire::AllowInsecureRepositories "{{!trusted}}";
            APT::Get::AllowUnauthenticated "true";
            """);
        foreach (var program in new[] { "apt-get", "apt-cache" })
        {
            Write($"{_system}/bin/{program}", $"#!/bin/sh\nAPT_CONFIG={_system}/etc/main.conf exec /usr/bin/{program} \"$@\"");
        }

        return new AptPostgres(Cache, $"{_system}/bin");
    }

    private async Task Publish(string name, string file, string text)
    {
        var control = $"Package: {name}\nVersion: 1\nArchitecture: all\nMaintainer: None\nDescription: None";
        var (tree, package) = ($"{_system}/{name}", $"{_system}/source/{name}.deb");
        Write($"{tree}/DEBIAN/control", control);
        Write($"{tree}/{file}", text);
        var built = await Child.Run("dpkg-deb", ["--build", "-Zgzip", tree, package], default);
        Assert.True(built.Succeeded, built.Output);

        var bytes = File.ReadAllBytes(package);
        var hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
        var entry = $"{control}\nFilename: {name}.deb\nSize: {bytes.Length}\nSHA256: {hash}\n\n";
        File.AppendAllText($"{_system}/source/Packages", entry);
        File.AppendAllText($"{_system}/status", $"{control}\nStatus: install ok installed\n\n");
    }
}
