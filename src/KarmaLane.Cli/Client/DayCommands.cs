using System.Net.Http.Json;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Cli.Client;

internal static class DayCommands
{
    private static readonly Argument<string> Date = new("DATE");
    private static readonly Argument<string> Auction = new("AUCTION");

    private static readonly Argument<string?> DateOrOpen = new("DATE")
    {
        Description = "By default, the open day.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Round = new("--round")
    {
        Description = "By default the open round or, with a DATE, that day's first.",
        HelpName = "ID",
    };

    private static readonly Option<string> AuctionsRound = new("--round")
    {
        Description = "The auction's round. It can be left out.",
        HelpName = "ID",
    };

    private static readonly Option<string> Reason = new("--reason")
    {
        Description = "Why, for the record. Commuters may see it.",
        HelpName = "TEXT",
        Required = true,
    };

    public static Command Create() => new("day", "Show, close or correct a service day.")
    {
        List(),
        ApiClient.Runs(
            new("show", "Show a day, or one of its rounds.") { DateOrOpen, Round },
            async (api, parsed) => await api.Send(HttpMethod.Get, await RoundPath(api, parsed, "")),
            Tables.Day),
        ApiClient.Runs(
            new("close", "Settle the open day or round. With a DATE, a repeat settles nothing more.") { DateOrOpen, Round },
            async (api, parsed) => await api.Send(HttpMethod.Post, await RoundPath(api, parsed, "/close")),
            Tables.Day),
        Capacity(),
        Refund(),
    };

    private static Command List()
    {
        Option<string> from = new("--from") { Description = "Leave out the days before this one.", HelpName = "DATE" };
        return ApiClient.Runs(
            new("list", "List the settled days and the open one, a row for each round.") { from },
            (api, parsed) =>
            {
                if (parsed.GetValue(from) is not { } first) return api.List($"{api.Scheme}/days");
                return api.List($"{api.Scheme}/days", after: CommandLine.ReadDate(first, "--from").PlusDays(-1).ToIso());
            },
            Tables.Days);
    }

    private static Command Capacity()
    {
        Argument<int> places = new("PLACES") { Description = "0 closes the lane." };
        return ApiClient.Runs(
            new("capacity", "Change an auction's places on one day, before its cut-off.")
            {
                Date, Auction, places, Reason, AuctionsRound,
            },
            (api, parsed) => api.Send(
                HttpMethod.Put,
                AuctionPath(api, parsed, "capacity"),
                JsonContent.Create(new { capacity = parsed.GetValue(places), reason = parsed.GetValue(Reason) })),
            Tables.Day);
    }

    private static Command Refund()
    {
        Option<bool> closeLane = new("--close-lane") { Description = "Also end the winners' permits." };
        return ApiClient.Runs(
            new("refund", "Repay a settled auction's winners, once.") { Date, Auction, Reason, closeLane, AuctionsRound },
            (api, parsed) => api.Send(
                HttpMethod.Post,
                AuctionPath(api, parsed, "refund"),
                JsonContent.Create(new { reason = parsed.GetValue(Reason), closeLane = parsed.GetValue(closeLane) })),
            (refund, parsed) =>
            {
                Terminal.WriteLine($"Winners refunded: {refund["refunded"]}, with {refund["total"]} karma in all.");
                if (parsed.GetValue(closeLane)) Terminal.WriteLine("The lane is shut, and its permits have ended.");
            });
    }

    private static async Task<string> RoundPath(ApiClient api, ParseResult parsed, string rest)
    {
        var round = parsed.GetValue(Round);
        if (parsed.GetValue(DateOrOpen) is { } date) return (DayPath(api, date) + rest).With("round", round);

        var scheme = await api.Send(HttpMethod.Get, api.Scheme);
        if (scheme["openDay"] is not { } open) throw new CommandException("The scheme has ended, so no day is open.");
        return (DayPath(api, $"{open}") + rest).With("round", round ?? scheme["openRound"]?.ToString());
    }

    private static string AuctionPath(ApiClient api, ParseResult parsed, string rest)
    {
        var (day, auction) = (DayPath(api, parsed.GetRequiredValue(Date)), parsed.GetRequiredValue(Auction));
        if (Text.FaultInId(auction) is { } fault) throw new UsageException($"AUCTION {fault}.");
        return $"{day}/auctions/{auction}/{rest}".With("round", parsed.GetValue(AuctionsRound));
    }

    private static string DayPath(ApiClient api, string date) =>
        $"{api.Scheme}/days/{CommandLine.ReadDate(date, "DATE").ToIso()}";
}
