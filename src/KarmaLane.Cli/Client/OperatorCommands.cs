using System.Net.Http.Json;
using System.Text.Json.Nodes;
using KarmaLane.Core.Schemes;
using KarmaLane.Files;

namespace KarmaLane.Cli.Client;

/// <summary>Commands for an operator's scripts. Each is a client of the API.</summary>
internal static class OperatorCommands
{
    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Say what would change, and change nothing." };

    public static Command Scheme()
    {
        Argument<FileInfo> file = new("FILE") { Description = "The scheme, as JSON." };
        return new Command("scheme", "Set up a scheme.")
        {
            ApiClient.Runs(
                new("apply", "Create a scheme, or change its rules, from a file.") { file },
                (api, parsed) =>
                {
                    using var scheme = parsed.GetRequiredValue(file).OpenInput();
                    return api.Send(HttpMethod.Put, api.Scheme, new ByteArrayContent(SchemeFile.ToRequest(scheme)));
                },
                Tables.Scheme),
            ApiClient.Runs(new("show", "Show a scheme's rules."), (api, _) => api.Send(HttpMethod.Get, api.Scheme), Tables.Scheme),
        };
    }

    public static Command Roster() => new("roster", "Manage the roster.") { Import("a CSV or xlsx roster", "commuters", Tables.Roster) };

    public static Command Holidays() => new("holidays", "Manage the calendar.") { Import("the holidays of an iCalendar file", "holidays", Tables.Holidays) };

    public static Command Day()
    {
        Argument<string?> shown = new("DATE") { Description = "By default, the open day.", Arity = ArgumentArity.ZeroOrOne };

        // Closing always names its date, so that a script which is run twice does not close two days.
        Argument<string> closed = new("DATE");
        return new Command("day", "Show or close a service day.")
        {
            ApiClient.Runs(
                new("show", "Show a day.") { shown },
                async (api, parsed) => await api.Send(
                    HttpMethod.Get, DayPath(api, parsed.GetValue(shown) ?? (await api.Send(HttpMethod.Get, api.Scheme))["openDay"]?.ToString())),
                Tables.Day),
            ApiClient.Runs(
                new("close", "Settle a day.") { closed },
                (api, parsed) => api.Send(HttpMethod.Post, DayPath(api, parsed.GetValue(closed)) + "/close"),
                Tables.Day),
        };
    }

    public static Command Key()
    {
        Option<string> role = new("--role") { Description = "commuter, app, operator, roadside, auditor, admin or metrics.", Required = true };
        Option<string> commuter = new("--commuter") { Description = "The commuter, for a key of that role.", HelpName = "ID" };
        Option<string> name = new("--name") { Description = "Who holds it. Their actions are recorded under this name." };
        return new Command("key", "Manage keys.")
        {
            ApiClient.Runs(
                new("create", "Create a key.") { role, commuter, name },
                (api, parsed) => api.Send(HttpMethod.Post, "keys", JsonContent.Create(new
                {
                    role = parsed.GetValue(role),
                    scheme = parsed.GetValue(role) is "admin" or "metrics" ? null : ApiClient.SchemeOption.Require(parsed),
                    commuter = parsed.GetValue(commuter),
                    name = parsed.GetValue(name),
                })),
                key => Console.WriteLine($"Key {key["id"]} was created. Its token is shown only this once:\n{key["token"]}")),
        };
    }

    public static Command Export()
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

    private static Command Import(string what, string route, Action<JsonNode> show)
    {
        Argument<FileInfo> file = new("FILE");
        return ApiClient.Runs(
            new("import", $"Import {what}, all or nothing.") { file, DryRun },
            async (api, parsed) =>
            {
                var dryRun = parsed.GetValue(DryRun);
                var answer = await api.Send(HttpMethod.Post, $"{api.Scheme}/{route}/import?dryRun={dryRun}", new StreamContent(parsed.GetRequiredValue(file).OpenInput()));
                if (dryRun) await Console.Error.WriteLineAsync("This is a preview. Nothing was changed.");
                return answer;
            },
            show);
    }

    private static string DayPath(ApiClient api, string? date) =>
        Calendar.TryParseDate(date, out _) ? $"{api.Scheme}/days/{date}" : throw new UsageException($"DATE must be {Calendar.ExpectedDate}.");
}
