using System.Text.RegularExpressions;

namespace KarmaLane.Service.Tests.Cli.Demo;

/// <summary>Follows the guides as a reader would.</summary>
public class GuideTests : OnSharedNode
{
    [Fact]
    public async Task The_operators_guide_takes_a_pilot_from_its_start_to_its_end()
    {
        var output = await Follow("operator-guide.md", new() { ["KARMALANE_URL"] = Node.Url, ["ADMIN_KEY"] = TestNode.AdminKey });

        Assert.Matches("(?s)Round pm of .*The lane is shut.*\"allowed\":true.*pilot is archived.*People erased: 5", output);
    }

    [Fact]
    public async Task The_app_guide_and_its_generated_client_run_against_the_demo()
    {
        var (node, npm) = (Installed.Program("node"), Installed.Program("npm"));
        var client = await NpmPackage.Install(npm, "docs/examples/client");

        await DemoProcess.Serving(["demo", "--days", "1", "--allow-private-webhooks", "on"], async (demo, tour) =>
        {
            Dictionary<string, string> variables = new()
            {
                ["KARMALANE_URL"] = new Uri(demo.Root).GetLeftPart(UriPartial.Authority),
                ["KEY"] = Regex.Match(tour, "Bearer ([^']+)").Groups[1].Value,
                ["OPERATOR_KEY"] = Regex.Match(tour, "Bearer ([^']+).*/close").Groups[1].Value,
            };
            Assert.Contains("""{"role":"commuter","scheme":"demo","commuter":"c1"}""", await Follow("app-guide.md", variables));

            await client.Run(["run", "generate"], variables);
            await client.Run(["run", "build"]);
            using var app = new Running(node, [Path.Combine(client.Folder, "client.js")], variables);
            await SettleTheRoundFor(app, demo);
        });
    }

    private static async Task SettleTheRoundFor(Running app, Api demo)
    {
        await Wait.Until("the client listens", () => app.HasExited || app.Output.Contains("Listening"));
        Assert.False(app.HasExited, app.Output);
        var receiver = new Api(Regex.Match(app.Output, @"Listening at (\S+)").Groups[1].Value, Token: null);
        var day = (await demo.Get().Ok())["openDay"];
        var unsigned = await receiver.Send(
            "POST", "", new { type = "day-settled", data = new { date = day, round = "am" } },
            ("webhook-id", "1"), ("webhook-timestamp", $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}"),
            ("webhook-signature", $"v1,{Convert.ToBase64String(new byte[32])}"));
        Assert.Equal(400, unsigned.Status);

        await demo.Post($"/days/{day}/close").Ok();

        Assert.True(await app.Exit() == 0, app.Output);
        var result = await demo.Get($"/days/{day}/results/c1").Ok();
        Assert.StartsWith("Bid ", app.StandardOutput);
        Assert.Contains($"c1 bid {result["bid"]} karma in {result["auction"]} on {day}.", app.Output);
        Assert.Contains($"paid {result["paid"]} and now has {result["balance"]}.", app.Output);
        Assert.Empty((await demo.Get("/webhooks").Ok()).Items);
    }

    /// <summary>Runs a guide's <c>sh</c> blocks in one shell, and fails at the first line that does.</summary>
    private static async Task<string> Follow(string guide, Dictionary<string, string> variables)
    {
        var text = File.ReadAllText(Path.Combine(Checkout.Root, "docs", guide));
        var lines = string.Concat(Regex.Matches(text, "(?ms)^```sh\n(.*?)^```").Select(block => block.Groups[1].Value));
        var setup = $"""cd "{Checkout.Root}"; PATH="{Path.GetDirectoryName(Running.KarmaLane)}:$PATH"; export no_proxy='*'""";
        Installed.Program("curl");

        using var shell = new Running(Installed.Program("bash"), ["-euxo", "pipefail", "-c", $"{setup}\n{lines}"], variables);

        Assert.True(await shell.Exit(Wait.LongLimit) == 0, string.Join('\n', shell.Lines.TakeLast(10)));
        return shell.StandardOutput;
    }
}
