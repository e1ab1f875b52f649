using System.Text.Json.Nodes;

namespace KarmaLane.Cli.Client;

internal static class ExportCommand
{
    public static Command Create()
    {
        Option<FileInfo> output = new("--out") { Description = "Where to save the zip.", HelpName = "FILE", Required = true };
        return ApiClient.Runs(
            new("export", "Download a scheme's whole log.") { output },
            async (api, parsed) => new JsonObject
            {
                ["file"] = parsed.GetRequiredValue(output).ToString(),
                ["bytes"] = await api.Save($"{api.Scheme}/audit/export", parsed.GetRequiredValue(output)),
            },
            saved => Console.WriteLine($"Saved {saved["file"]} ({saved["bytes"]} bytes)."));
    }
}
