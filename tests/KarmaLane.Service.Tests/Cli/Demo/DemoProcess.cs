using System.Text.RegularExpressions;

namespace KarmaLane.Service.Tests.Cli.Demo;

internal static class DemoProcess
{
    private const int Terminate = 15;

    /// <param name="visit">Is given the demo's scheme as an admin sees it, and what the program has printed.</param>
    public static async Task Serving(string[] arguments, Func<Api, string, Task> visit)
    {
        Dictionary<string, string> variables = new() { ["KARMALANE_ADMIN_KEY"] = TestNode.AdminKey };
        using var node = new Running(Running.KarmaLane, [.. arguments, "--urls", "http://127.0.0.1:0"], variables);
        try
        {
            await Wait.Until("it serves", () => node.HasExited || Regex.IsMatch(node.Output, "Serving|is listening"));
            Assert.False(node.HasExited, node.Output);
            var url = Regex.Match(node.Output, @"http://127\.0\.0\.1:\d+").Value;
            await visit(new Api($"{url}/v1/schemes/demo", TestNode.AdminKey), node.Output);
        }
        finally
        {
            if (!node.HasExited) node.Signal(Terminate);
            await node.Exit(Wait.LongLimit);
        }
    }
}
