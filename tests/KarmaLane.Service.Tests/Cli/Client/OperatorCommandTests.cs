using System.Text.Json.Nodes;

namespace KarmaLane.Service.Tests.Cli.Client;

public class OperatorCommandTests : OnSharedNode
{
    [Fact]
    public async Task A_script_sets_up_a_scheme_runs_a_day_and_audits_it()
    {
        var (rules, roster, export) = (Save("scheme.json", $"// A pilot\n{TestNode.Rules()}"), Save("roster.csv", "id,auction,urgency\na,am8,1\nb,am8,0.5"), Save("export.zip", ""));

        Assert.Contains($"The open day is {Monday}", await Run(Node.Admin, "scheme", "apply", rules));
        var staff = Node.Admin with { Token = $"{JsonNode.Parse(await Run(Node.Admin, "key", "create", "--role", "operator", "--json"))!["token"]}" };
        Assert.Equal(2, (int)JsonNode.Parse(await Run(staff, "roster", "import", roster, "--json"))!["added"]!);
        Assert.Contains($"{Monday} is open", await Run(staff, "day", "show"));
        Assert.Contains("12.500000", await Run(staff, "day", "close", Monday));
        await Run(staff, "audit", "export", "--out", export);

        var key = (await Node.Admin.Get("/v1/schemes/scripted/audit/key").Ok()).Text.Trim();
        Assert.StartsWith("Verified", await Executable.Succeeds(null, "audit", "verify", export, "--key", key));

        static Task<string> Run(Api client, params string[] arguments) => Executable.Succeeds(client, [.. arguments, "--scheme", "scripted"]);
    }

    [Fact]
    public async Task Every_bad_row_of_a_roster_is_listed_once()
    {
        var scheme = await Node.NewScheme();
        var roster = Save("bad.csv", "id,auction,urgency" + string.Concat(Enumerable.Range(2, 7).Select(row => $"\nc{row},am7,9")));

        var exit = await Executable.Karmalane(Node.Admin, "roster", "import", roster, "--scheme", scheme.Id);

        Assert.Equal("2345678", string.Concat(exit.Error.Split("Row ").Skip(1).Select(problem => problem[0])));
        Assert.Contains("Nothing was imported.", exit.Error);
    }

    [Theory]
    [InlineData(1, "There is no scheme", "day show --scheme nowhere")]
    [InlineData(1, "There is no file", "roster import missing.csv --scheme nowhere")]
    [InlineData(2, "--scheme is required", "day show")]
    [InlineData(2, "DATE must be", "day close tomorrow --scheme nowhere")]
    [InlineData(2, "--role", "serve --role king")]
    [InlineData(2, "--days", "demo --days 0")]
    public async Task An_expected_error_is_one_plain_message_and_an_exit_code(int code, string message, string arguments)
    {
        var exit = await Executable.Karmalane(Node.Admin, arguments.Split(' '));

        Assert.Equal(code, exit.Code);
        Assert.Contains(message, Assert.Single(exit.Error.Trim().Split('\n')));
    }

    private string Save(string name, string text)
    {
        var path = Path.Combine(Node.Folder, name);
        File.WriteAllText(path, text);
        return path;
    }
}
