using System.Net.Http.Json;
using System.Text.Json.Nodes;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Cli.Client;

internal static class ClosureCommands
{
    public static Command Create() => new("closure", "Close lanes over a range of dates.")
    {
        Add(),
        ApiClient.Runs(
            new("list", "List the closures that hold now or lie ahead."),
            (api, _) => api.List($"{api.Scheme}/closures"),
            Tables.Closures),
        Remove(),
    };

    private static Command Add()
    {
        Option<string> from = new("--from") { Description = "The first day.", HelpName = "DATE", Required = true };
        Option<string> to = new("--to") { Description = "The last day. By default, the first.", HelpName = "DATE" };
        Option<string[]> auction = new("--auction") { Description = "Repeat it for several. By default, all.", HelpName = "ID" };
        Option<int> capacity = new("--capacity") { Description = "The places that remain. By default, 0.", HelpName = "PLACES" };
        Option<string> reason = new("--reason") { Description = "Why. The public sees it.", HelpName = "TEXT", Required = true };
        return ApiClient.Runs(
            new("add", "Close lanes, or change their places, from one date to another.") { from, to, auction, capacity, reason },
            (api, parsed) => api.Send(HttpMethod.Post, $"{api.Scheme}/closures", JsonContent.Create(new
            {
                from = CommandLine.ReadDate(parsed.GetValue(from), "--from").ToIso(),
                to = CommandLine.ReadDate(parsed.GetValue(to) ?? parsed.GetValue(from), "--to").ToIso(),
                auctions = parsed.GetValue(auction) is [_, ..] named ? named : null,
                capacity = parsed.GetValue(capacity),
                reason = parsed.GetValue(reason),
            })),
            Tables.Closure);
    }

    private static Command Remove()
    {
        Argument<long> id = new("ID") { Description = "The closure, as the list shows it." };
        return ApiClient.Runs(
            new("remove", "Lift a closure, for the rounds that are to come.") { id },
            async (api, parsed) =>
            {
                await api.Do(HttpMethod.Delete, $"{api.Scheme}/closures/{parsed.GetValue(id)}");
                return new JsonObject { ["id"] = parsed.GetValue(id), ["removed"] = true };
            },
            closure => Terminal.WriteLine($"Closure {closure["id"]} is lifted."));
    }
}
