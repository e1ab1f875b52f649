using System.Net.Http.Json;
using System.Text.Json.Nodes;
using KarmaLane.Files;

namespace KarmaLane.Cli.Client;

internal static class SchemeCommands
{
    public static Command Create() => new("scheme", "Set up a scheme, list the schemes, or wind one up.")
    {
        Apply(),
        ApiClient.Runs(new("show", "Show a scheme's rules."), (api, _) => api.Send(HttpMethod.Get, api.Scheme), Tables.Scheme),
        List(),
        Archive(),
        Erase(),
    };

    private static Command Apply()
    {
        Argument<FileInfo> file = new("FILE") { Description = "The scheme, as JSON." };
        return ApiClient.Runs(
            new("apply", "Create a scheme, or change its rules, from a file.") { file, ApiClient.DryRun },
            (api, parsed) =>
            {
                using var scheme = parsed.GetRequiredValue(file).OpenInput();
                return api.SendOrPreview(HttpMethod.Put, api.Scheme, new ByteArrayContent(SchemeFile.ToRequest(scheme)));
            },
            Tables.Scheme);
    }

    private static Command List()
    {
        Option<bool> archived = new("--archived") { Description = "Include the archived ones. This needs an admin's key." };
        return ApiClient.Runs(
            new("list", "List the schemes.") { archived },
            (api, parsed) => api.List("schemes".With("archived", parsed.GetValue(archived) ? "true" : null)),
            Tables.Schemes);
    }

    private static Command Archive()
    {
        Option<bool> undo = new("--undo") { Description = "Put it back on the lists." };
        return ApiClient.Runs(
            new("archive", "Take a scheme that has ended off the public lists.") { undo },
            async (api, parsed) =>
            {
                var archives = !parsed.GetValue(undo);
                await api.Do(archives ? HttpMethod.Post : HttpMethod.Delete, $"{api.Scheme}/archive");
                return new JsonObject { ["id"] = ApiClient.SchemeOption.Require(parsed), ["archived"] = archives };
            },
            scheme => Terminal.WriteLine((bool)scheme["archived"]!
                ? $"{scheme["id"]} is archived. It can still be read and audited."
                : $"{scheme["id"]} is on the public lists."));
    }

    private static Command Erase()
    {
        // Not a setting: a variable left in a shell must never confirm this.
        Option<string> confirm = new("--confirm") { Description = "The scheme's id again.", HelpName = "ID", Required = true };
        return ApiClient.Runs(
            new("erase", "Erase every person in a scheme that has ended. This cannot be undone.") { confirm },
            (api, parsed) => api.Send(
                HttpMethod.Post, $"{api.Scheme}/erase", JsonContent.Create(new { confirm = parsed.GetValue(confirm) })),
            report => Terminal.WriteLine($"People erased: {report["erased"]}. The books remain, by account number."));
    }
}
