using KarmaLane.Audit.Log;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Log;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Notices;

/// <summary>Tells bidders their results, and winners of a refund or a lane that is shut.</summary>
internal sealed class ResultAnnouncer : IAnnouncer
{
    // Karma that came back is still news once the window is over.
    private static readonly Duration CorrectionsLast = Duration.FromDays(3);

    public async Task Queue(LedgerContext context, News news, Instant now)
    {
        if (news.Entry.Event is not (DaySettled or Refunded or LaneShut)) return;
        if (!await context.Profiles.AnyAsync(row => row.SchemeId == news.Scheme.Id && row.Notify != null)) return;

        await (news.Entry.Event switch
        {
            DaySettled settled => TellResults(context, news, settled, now),
            LaneShut shut => TellShutting(context, news, shut, now),

            // The notice of a shutting tells of its refund too.
            Refunded refund when news.Scheme.ShuttingOf(refund.Date, refund.Auction) is null =>
                TellRefund(context, news, refund, now),
            _ => Task.CompletedTask,
        });
    }

    private static async Task TellResults(LedgerContext context, News news, DaySettled settled, Instant now)
    {
        var (scheme, date) = (news.Scheme, news.Entry.Day);
        var rules = await context.RulesOf(scheme.Id, date);
        var lanes = (from result in settled.Auctions
                     join lane in rules.Auctions on result.Id equals lane.Id
                     let wording = new NoticeWording(lane, date)
                     select new { lane.Id, result.Price, rules.WindowOn(date, lane).End, Wording = wording })
            .ToDictionary(lane => lane.Id);
        await new NoticeQueue(context, scheme, Notice.Result, news.Source, now).Add(
            from line in context.ReadLines(scheme.Id, news.Entry.Index)
            where line.Auction is not null && !(line.Won && scheme.ShuttingOf(date, line.Auction) is not null)
            let lane = lanes[line.Auction!]
            select new Draft(line.Account, line.Won, lane.End, L => lane.Wording.Result(L, line, lane.Price)));
    }

    private static async Task TellRefund(LedgerContext context, News news, Refunded refund, Instant now)
    {
        var rules = await context.RulesOf(news.Scheme.Id, refund.Date);
        var wording = new NoticeWording(rules.Auctions.First(lane => lane.Id == refund.Auction), refund.Date);
        var expiry = news.Entry.At + CorrectionsLast;
        await new NoticeQueue(context, news.Scheme, Notice.Correction, news.Source, now).Add(
            from line in context.ReadLines(news.Scheme.Id, news.Entry.Index)
            where line.Gained > Karma.Zero
            select new Draft(line.Account, IsForWinner: true, expiry, L => wording.Refund(L, line.Gained, news.Reason)));
    }

    private static async Task TellShutting(LedgerContext context, News news, LaneShut shut, Instant now)
    {
        var scheme = news.Scheme;
        var rules = await context.RulesOf(scheme.Id, shut.Date);
        var lane = rules.Auctions.First(each => each.Id == shut.Auction);
        var settlement = (await context.SettledAuction(scheme, shut.Date, shut.Auction)).Value.Entry;
        var winners = await context.ReadLines(scheme.Id, settlement).Where(line => line.Won && line.Auction == shut.Auction)
            .Select(line => line.Account).ToArrayAsync();

        // "You have the lane" must not arrive after this.
        var windowEnd = rules.WindowOn(shut.Date, lane).End;
        await context.Messages.Where(row => row.SchemeId == scheme.Id && winners.Contains(row.Account!.Value))
            .Where(row => row.Kind == Notice.Result && row.ExpiresAt == windowEnd).ExecuteDeleteAsync();

        var (wording, expiry) = (new NoticeWording(lane, shut.Date), news.Entry.At + CorrectionsLast);
        await new NoticeQueue(context, scheme, Notice.Correction, news.Source, now).Add(
            from account in winners.ToAsyncEnumerable()
            select new Draft(account, IsForWinner: true, expiry, L => wording.Shutting(L, news.Reason)));
    }
}
