using KarmaLane.Cli.Embedded;

namespace KarmaLane.Cli.Tests.Embedded;

public class InstallCommandTests
{
    [Theory]
    [InlineData("ID=debian|VERSION_ID=\"12\"", null, "sudo apt-get install postgresql")]
    [InlineData("ID=ubuntu|ID_LIKE=debian|VERSION_ID=\"24.04\"", null, "sudo apt-get install postgresql")]
    [InlineData("ID=fedora|VERSION_ID=42", null, "sudo dnf install postgresql-server")]
    [InlineData("ID=\"rocky\"|ID_LIKE=\"rhel centos fedora\"|VERSION_ID=\"9.5\"", 15, "sudo dnf module install postgresql:15")]
    [InlineData("ID=\"amzn\"|ID_LIKE=\"fedora\"|VERSION_ID=\"2023\"", null, "sudo dnf install postgresql16-server")]
    [InlineData("ID=alpine", 17, "apk add postgresql17")]
    [InlineData("ID=manjaro|ID_LIKE=arch", null, "sudo pacman -S postgresql")]
    [InlineData("", null, null)]
    public void Each_system_is_told_its_own_command(string release, int? major, string? command) =>
        Assert.Equal(command, InstallCommand.For(OsRelease.Parse(release.Split('|')), major));

    [Theory]
    [InlineData("22.04", null, "postgresql-16")]
    [InlineData("24.04", 15, "postgresql-15")]
    public void A_version_that_Ubuntu_lacks_comes_from_PostgreSQLs_own_repository(string version, int? major, string package)
    {
        var command = InstallCommand.For(new OsRelease("ubuntu", version, "debian"), major);

        Assert.EndsWith($"apt.postgresql.org.sh && sudo apt-get install {package}", command);
    }
}
