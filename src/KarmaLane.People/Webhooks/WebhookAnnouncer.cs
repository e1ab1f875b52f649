using System.Text.Json;
using KarmaLane.Audit.Log;
using KarmaLane.Core.Json;
using KarmaLane.Ledger.Log;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Webhooks;

/// <summary>Queues, for each of a scheme's webhooks, what a listener to its events hears.</summary>
internal sealed class WebhookAnnouncer : IAnnouncer
{
    private static readonly Duration Patience = Duration.FromDays(1);

    public async Task Queue(LedgerContext context, News news, Instant now)
    {
        if (TypeOf(news.Entry.Event) is not { } type) return;
        var webhooks = await context.Webhooks.Where(row => row.SchemeId == news.Scheme.Id && row.AfterEntry < news.Entry.Index)
            .Select(row => row.Id).ToListAsync();
        if (webhooks is []) return;

        var data = await DataOf(context, news);
        var body = JsonSerializer.Serialize(new { type, timestamp = news.Entry.At, data }, KarmaJson.Options);
        var messages = webhooks.Select(webhook => new Message(
            Message.IdOf($"webhook {webhook} {news.Entry.Index} {news.Source}"), news.Scheme.Id, Account: null,
            WebhookChannel.ChannelName, $"{webhook}", type, body, now + Patience));
        await context.Queue(messages, now);
    }

    private static string? TypeOf(LogEvent logged) => logged switch
    {
        DaySettled => "day-settled",
        DayOpened => "day-opened",
        SchemeEnded => "scheme-ended",
        _ => null,
    };

    private static async Task<object> DataOf(LedgerContext context, News news) => news.Entry.Event switch
    {
        DaySettled => Day.Settled(news.Entry, news.Round.Index),
        DayOpened => AsOpened(
            Day.Ahead(news.Scheme, news.Round, news.Entry.At)
            ?? (await context.Settlements(news.Scheme.Id).In(news.Round).AsDays()).Single()),
        _ => new { },
    };

    // The round may have closed, or even settled, before its opening is announced.
    private static Day AsOpened(Day day) => day with
    {
        Status = DayStatus.Open,
        Auctions = [.. day.Auctions.Select(auction => new AuctionDay(auction.Id, auction.Capacity, null, null, null))],
        Seed = null,
        Paid = null,
        Recipients = null,
        Dividend = null,
        Pool = null,
    };
}
