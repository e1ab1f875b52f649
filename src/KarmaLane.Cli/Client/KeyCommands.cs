using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace KarmaLane.Cli.Client;

internal static class KeyCommands
{
    public static Command Create() => new("key", "Manage keys.") { CreateKey(), List(), Revoke() };

    private static Command CreateKey()
    {
        Option<string> role = new("--role")
        {
            Description = "commuter, app, operator, roadside, auditor, admin or metrics.",
            Required = true,
        };
        Option<string> commuter = new("--commuter") { Description = "The commuter, for a key of that role.", HelpName = "ID" };
        Option<string> name = new("--name") { Description = "Who holds it. Their actions are recorded under this name." };
        return ApiClient.Runs(
            new("create", "Create a key.") { role, commuter, name },
            (api, parsed) => api.Send(HttpMethod.Post, "keys", JsonContent.Create(new
            {
                role = parsed.GetValue(role),
                scheme = parsed.GetValue(role) is "admin" or "metrics" ? null : ApiClient.SchemeOption.Require(parsed),
                commuter = parsed.GetValue(commuter),
                name = parsed.GetValue(name),
            })),
            key => Console.WriteLine($"Key {key["id"]} was created. Its token is shown only this once:\n{key["token"]}"));
    }

    private static Command List()
    {
        Option<string> commuter = new("--commuter") { Description = "List this commuter's keys instead.", HelpName = "ID" };
        Option<bool> all = new("--all") { Description = "Ignore --scheme, so as to see admin and metrics keys too." };
        return ApiClient.Runs(
            new("list", "List the staff's keys, for an admin, or one commuter's.") { commuter, all },
            (api, parsed) =>
            {
                var scheme = parsed.GetValue(all) ? null : ApiClient.SchemeOption.Read(parsed);
                return api.List("keys".With("scheme", scheme).With("commuter", parsed.GetValue(commuter)));
            },
            Tables.Keys);
    }

    private static Command Revoke()
    {
        Argument<string> id = new("ID") { Description = "The key's id, as the list shows it." };
        return ApiClient.Runs(
            new("revoke", "Revoke a key, on every node at once.") { id },
            async (api, parsed) =>
            {
                // Checked here and not repeated, so that a token given by mistake reaches no address or log.
                if (!Guid.TryParse(parsed.GetValue(id), out var key))
                {
                    throw new UsageException("ID must be a key's id, as karmalane key list shows it, and not its token.");
                }

                await api.Do(HttpMethod.Delete, $"keys/{key}");
                return new JsonObject { ["id"] = $"{key}", ["revoked"] = true };
            },
            key => Terminal.WriteLine($"Key {key["id"]} is revoked."));
    }
}
