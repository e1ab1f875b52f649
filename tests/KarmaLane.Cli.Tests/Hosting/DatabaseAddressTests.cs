using CsCheck;
using KarmaLane.Cli.Hosting;
using Npgsql;

namespace KarmaLane.Cli.Tests.Hosting;

public class DatabaseAddressTests
{
    [Theory]
    [InlineData("postgres://db/lanes", "db", 5432)]
    [InlineData("POSTGRESQL://db:6432/lanes?sslmode=verify-full", "db", 6432)]
    [InlineData("postgres://[::1]:6432/lanes", "::1", 6432)]
    [InlineData("postgres://a,b:6432,[::1]/lanes?target_session_attrs=read-write", "a:5432,b:6432,[::1]:5432", 5432)]
    [InlineData("postgres:///lanes?host=a,b&port=1,2", "a:1,b:2", 5432)]
    [InlineData("postgres://a,b/lanes?port=7", "a:7,b:7", 5432)]
    [InlineData("postgres:///lanes?host=/var/run/postgresql", "/var/run/postgresql", 5432)]
    [InlineData("Host=a,b;Database=lanes", "a,b", 5432)]
    public void Hosts_and_ports_are_read_as_libpq_reads_them(string address, string host, int port)
    {
        var settings = Read(address);

        Assert.Equal((host, port, "lanes"), (settings.Host, settings.Port, settings.Database));
    }

    [Fact]
    public void Any_user_and_password_survive_their_escaping() => Gen.String[Gen.Char[" a1@:/?#%&,;='é"], 1, 12].Holds(text =>
    {
        var escaped = Uri.EscapeDataString($"x{text}x");

        var settings = Read($"postgres://{escaped}:{escaped}@a:1,b:2/lanes");

        Assert.Equal(($"x{text}x", $"x{text}x", "a:1,b:2"), (settings.Username, settings.Password, settings.Host));
    });

    [Theory]
    [InlineData("postgres://u:hunter2@/lanes"), InlineData("postgres://u:hunter2@a,,b/lanes")]
    [InlineData("postgres://u:hunter2@a:port/lanes"), InlineData("postgres://u:hunter2@a,b/lanes?port=1,2,3")]
    [InlineData("postgres://u:hunter2@a/lanes?target_session_attrs=best"), InlineData("postgres://u:hunter2@a/lanes?colour=red")]
    public void A_bad_address_is_refused_without_repeating_it(string address) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<UsageException>(() => Read(address)).Message);

    private static NpgsqlConnectionStringBuilder Read(string address) => new(DatabaseAddress.ToConnectionString(address));
}
