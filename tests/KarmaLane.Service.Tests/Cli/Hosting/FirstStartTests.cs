using System.Net;
using System.Net.Sockets;
using KarmaLane.Cli;
using KarmaLane.Cli.Hosting;
using Microsoft.Extensions.Logging;

namespace KarmaLane.Service.Tests.Cli.Hosting;

public sealed class FirstStartTests : IDisposable
{
    private readonly TcpListener _other = new(IPAddress.Loopback, 0);
    private readonly Postgres _postgres;

    public FirstStartTests(Postgres postgres)
    {
        _postgres = postgres;
        _other.Start();
    }

    private int BusyPort => ((IPEndPoint)_other.LocalEndpoint).Port;

    public void Dispose() => _other.Dispose();

    [Theory]
    [InlineData("serve --urls http://127.0.0.1:BUSY", "--urls")]
    [InlineData("serve --urls http://127.0.0.1:0;http://localhost:BUSY", "--urls")]
    [InlineData("serve --urls http://127.0.0.1:0 --silo-port BUSY", "--silo-port")]
    [InlineData("serve --urls http://127.0.0.1:0 --gateway-port BUSY", "--gateway-port")]
    [InlineData("demo --urls http://127.0.0.1:BUSY", "--urls")]
    public async Task A_busy_port_is_reported_before_a_database_is_made(string command, string option)
    {
        var folder = _postgres.NewFolder();

        var exit = await Executable.Karmalane(null, [.. command.Replace("BUSY", $"{BusyPort}").Split(' '), "--data", folder]);

        Assert.Equal(1, exit.Code);
        Assert.Matches($"^Cannot listen on .*:{BusyPort}: .* with {option}", exit.Error);
        Assert.Empty(Directory.GetFileSystemEntries(folder));
    }

    [Fact]
    public async Task The_first_admin_key_is_used_up_only_by_a_start_that_listens_and_shows_it()
    {
        var settings = new NodeSettings
        {
            ConnectionString = await _postgres.NewDatabase(),
            DataFolder = _postgres.NewFolder(),
            Urls = "http://127.0.0.1:0",
            Alone = true,
            LogLevel = LogLevel.None,
        };
        List<string> shown = [];

        var busy = settings with { Urls = $"http://127.0.0.1:{BusyPort}" };
        await Assert.ThrowsAsync<CommandException>(() => Node.Start(busy, shown.Add, default));
        Assert.Empty(shown);
        await Assert.ThrowsAsync<IOException>(() => Node.Start(settings, _ => throw new IOException("Disk full"), default));

        await using var node = await Node.Start(settings, shown.Add, default);
        await new Api(node.Url, Assert.Single(shown)).Get("/v1/keys").Ok();
    }
}
