using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Books;

namespace KarmaLane.Ledger.Days;

internal sealed record AuctionToClear(string Id, int Capacity, Memory<Bid> Bids);

/// <summary>A sealed round in mid-settlement: its auctions are cleared elsewhere, and then all of it commits at once.</summary>
internal sealed class Settlement : IAsyncDisposable
{
    private readonly OpenBooks _books;
    private readonly OpenDayRow _day;
    private readonly DayBook _book;
    private readonly Learners _learners;
    private readonly ClosingBalances _closing;

    private Settlement(OpenBooks books, OpenDayRow day, DayBook book, Learners learners, ClosingBalances closing)
    {
        (_books, _day, _book, _learners, _closing) = (books, day, book, learners, closing);
        var (scheme, bids) = (books.Scheme, book.BidsByAuction());
        Auctions =
        [
            .. scheme.Rules.AuctionsIn(day.RoundIndex).Select((auction, index) => new AuctionToClear(
                auction.Id,
                scheme.Rules.Clock.CapacityAt(
                    books.Now, scheme.Opening.Auctions[index].EndsAt, scheme.CapacityOn(day.Date, auction)),
                bids[scheme.IndexOf(auction.Id)!.Value])),
        ];
    }

    public IReadOnlyList<AuctionToClear> Auctions { get; }

    public long Epoch => _books.Scheme.Revision.Epoch;

    public Seed Seed => new(_day.Seed);

    /// <summary>Pays, shares out, learns and opens the next round.</summary>
    /// <param name="clearings">One for each of <see cref="Auctions"/>, in order.</param>
    public async Task<DaySettled> Commit(Clearing[] clearings, string author)
    {
        var (scheme, log, note) = (_books.Scheme, _books.Log, new Note(author));
        var redistribution = scheme.Rules.Redistribution;
        var before = await log.Supply();
        var payout = _book.Settle(clearings, redistribution, before.Pool);
        var endsDay = scheme.Rules.EndsDay(_day.RoundIndex);
        var seasonDay = endsDay ? redistribution.SeasonDayAfter(_day.SeasonDays) : _day.SeasonDays;
        var settled = new DaySettled(
            Seed.Hex, scheme.Opening.CutoffAt,
            [.. Auctions.Zip(
                clearings, (each, clearing) => AuctionResult.Of(each.Id, each.Capacity, each.Bids.Length, clearing))],
            payout.Paid, payout.Recipients, payout.Dividend, seasonDay)
        {
            Round = scheme.Opening.Round,
        };

        await log.Append(settled, note, Line.Of(_book, [.. scheme.Rules.Auctions.Select(auction => auction.Id)]));
        await _learners.Learn(_books.Connection, _book);
        var endsSeason = endsDay && redistribution.EndsSeason(seasonDay);
        if (endsSeason)
        {
            await log.Append(new SeasonEnded(), note, NewSeason(scheme.Rules.Endowment).ToArray());
            seasonDay = 0;
        }

        var check = new SelfCheckRow(scheme.Id, _day.Date, _day.RoundIndex, settled.Round, CheckedAt: null, Fault: null);
        _books.Context.SelfChecks.Add(check);
        await OpenNext(note, seasonDay);
        await _books.Commit();
        var revision = scheme.Revision with { Number = scheme.Revision.Number + 1 };
        if (!endsSeason) _closing.Keep(new SchemeRevision(scheme.Id, revision), _book, _learners.Choosers);
        return settled;
    }

    public ValueTask DisposeAsync() => _books.DisposeAsync();

    internal static async Task<Settlement> Load(OpenBooks books, ClosingBalances closing)
    {
        var (scheme, connection) = (books.Scheme, books.Connection);

        // The guards see the postings as one set, which should not spill to disk.
        await connection.Execute("SET LOCAL work_mem = '256MB'; SET LOCAL jit = off");

        // Tells the guards that this node knows of closures and dated trips.
        await connection.Execute("SET LOCAL karmalane.format = '2'");
        var day = await books.Context.OpenDays.SingleAsync(open => open.SchemeId == scheme.Id);
        var book = new DayBook(await books.LastAccount(), scheme.Rules.Auctions.Count);
        await connection.ForEachEnrolled(scheme.Id, book.Enrol);
        var learners = await Learners.Load(connection, scheme, book.LastAccount);
        await DayBids.Place(connection, scheme, book, learners);
        return new Settlement(books, day, book, learners, closing);
    }

    private Task OpenNext(Note note, int seasonDays)
    {
        var scheme = _books.Scheme;
        var opening = new DayOpening(_books.Context, _books.Log, scheme.Id, note);
        if (scheme.Rules.RoundAfter(scheme.Open, scheme.NextRules) is not { } next) return opening.End();

        LoggedRules rules = next.Index == 0 ? new(_day.NextRules, scheme.NextRules) : new(_day.Rules, scheme.Rules);
        return opening.Open(next, rules, _day.NextRules, seasonDays);
    }

    private IEnumerable<Line> NewSeason(Karma endowment) => Enumerable.Range(1, _book.LastAccount)
        .Where(account => _book[account].Enrolled && _book[account].Closing != endowment)
        .Select(account => Line.Move(account, _book[account].Closing, endowment));
}
