namespace KarmaLane.Browser.Tests;

public sealed class ScriptTests
{
    [Fact]
    public async Task The_pages_scripts_and_the_service_worker_pass_a_strict_type_check()
    {
        var package = await NpmPackage.Install(Installed.Program("npm"), "tests/KarmaLane.Browser.Tests/Scripts");

        Assert.DoesNotContain("error", await package.Run(["run", "check"]));
    }
}
