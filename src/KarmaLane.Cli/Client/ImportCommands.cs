using System.Text.Json.Nodes;

namespace KarmaLane.Cli.Client;

internal static class ImportCommands
{
    private static readonly Argument<FileInfo> File = new("FILE");

    public static Command Roster() => new("roster", "Manage the roster.")
    {
        ApiClient.Runs(
            new("import", "Import a CSV or xlsx roster, all or nothing.") { File, ApiClient.DryRun },
            (api, parsed) => Upload(api, parsed, $"{api.Scheme}/commuters/import"),
            Tables.Roster),
    };

    public static Command Holidays()
    {
        const string Matching = "whose summary, description or categories hold this text.";
        Option<string> only = new("--only") { Description = $"Take only the events {Matching}", HelpName = "TEXT" };
        Option<string> except = new("--except") { Description = $"Leave out the events {Matching}", HelpName = "TEXT" };
        Command import = new("import", "Import the holidays of an iCalendar file, all or nothing.")
        {
            File, only, except, ApiClient.DryRun,
        };
        return new("holidays", "Manage the calendar.") { ApiClient.Runs(import, Import, Tables.Holidays) };

        Task<JsonNode> Import(ApiClient api, ParseResult parsed)
        {
            var path = $"{api.Scheme}/holidays/import".With("only", parsed.GetValue(only));
            return Upload(api, parsed, path.With("except", parsed.GetValue(except)));
        }
    }

    private static Task<JsonNode> Upload(ApiClient api, ParseResult parsed, string path) =>
        api.SendOrPreview(HttpMethod.Post, path, new StreamContent(parsed.GetRequiredValue(File).OpenInput()));
}
