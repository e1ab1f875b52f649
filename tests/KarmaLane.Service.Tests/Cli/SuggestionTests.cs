namespace KarmaLane.Service.Tests.Cli;

public class SuggestionTests
{
    [Theory]
    [InlineData("dya show", "\"dya\" is not a command of karmalane. Did you mean \"karmalane day\"?")]
    [InlineData("closures --help", "Did you mean \"karmalane closure\"?")]
    [InlineData("audit verfy a.zip", "\"verfy\" is not a command of karmalane audit. Did you mean \"karmalane audit verify\"?")]
    [InlineData("refund", "Did you mean \"karmalane day refund\"?")]
    [InlineData("key delete", "\"delete\" is not a command of karmalane key. Choose from: create, list, revoke.")]
    [InlineData("closure --scheme pilot", "A command must come first. Choose from: add, list, remove.")]
    [InlineData("scheme apply a.json --dryrun", "\"--dryrun\" is not an option of apply. Did you mean \"--dry-run\"?")]
    [InlineData("key revoke kl_secret", "not its token.")]
    public async Task A_slip_gets_one_line_that_says_what_was_meant(string arguments, string message)
    {
        var exit = await Executable.Karmalane(null, arguments.Split(' '));

        Assert.Equal((2, ""), (exit.Code, exit.Output));
        Assert.Contains(message, Assert.Single(exit.Error.Trim().Split('\n')));
    }
}
