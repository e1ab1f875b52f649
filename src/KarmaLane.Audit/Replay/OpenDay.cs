using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Audit.Replay;

/// <summary>A round's opening and the rules in force for it, which together decide what its settlement must be.</summary>
internal sealed class OpenDay
{
    private readonly DayOpened _opening;
    private readonly string[] _auctions;

    public OpenDay(SchemeRules rules, DayOpened opening)
    {
        Round = rules.FindRound(opening.Round) ?? throw Fault.Of($"The day's rules have no round {Text.Quote(opening.Round)}.");
        (Rules, Auctions, _opening) = (rules, rules.AuctionsIn(Round), opening);
        _auctions = [.. Auctions.Select(auction => auction.Id)];
        Fault.Unless(Spelling.FromHex(opening.SeedHash, Seed.Length) is not null, "The seed's hash should be 64 lower-case hex digits.");
        ExpectAuctions(opening.Auctions.Select(auction => auction.Id));
    }

    public SchemeRules Rules { get; }

    public int Round { get; }

    public IReadOnlyList<AuctionRules> Auctions { get; }

    /// <summary>Clears the day again from the bids in its lines, and compares every result.</summary>
    /// <param name="book">Holds each enrolled account, and no bids.</param>
    /// <param name="overrides">Capacities that replace those of the rules, by auction.</param>
    public Clearing[] CheckSettlement(
        Entry entry, ReadOnlySpan<Line> lines, DayBook book, Karma pool, IReadOnlyDictionary<string, int> overrides)
    {
        var settled = (DaySettled)entry.Event;
        Fault.Expect("Its round", settled.Round, _opening.Round);
        var seed = CheckSeed(settled);
        ExpectAuctions(settled.Auctions.Select(auction => auction.Id));
        Fault.Expect("The cut-off", settled.CutoffAt, _opening.CutoffAt);
        if (Rules.Clock == Clock.Scheduled && entry.At < _opening.CutoffAt)
        {
            throw Fault.Of($"The day was settled at {entry.At}, but should have stayed open until {_opening.CutoffAt}.");
        }

        PlaceBids(lines, book);
        var capacities = Auctions.Zip(_opening.Auctions, (auction, window) =>
            Rules.Clock.CapacityAt(entry.At, window.EndsAt, overrides.GetValueOrDefault(auction.Id, auction.Capacity))).ToList();
        var (clearings, payout) = book.ClearAndSettle(capacities, seed, Rules.Redistribution, pool);
        var results = _auctions.Select((id, index) => AuctionResult.Of(id, capacities[index], book.BiddersIn(index), clearings[index]));

        var inTotals = settled.Auctions.Zip(results, Difference).FirstOrDefault(difference => difference is not null)
            ?? Fault.Difference("The total paid", settled.Paid, payout.Paid)
            ?? Fault.Difference("The number of recipients", settled.Recipients, payout.Recipients)
            ?? Fault.Difference("The dividend", settled.Dividend, payout.Dividend);
        var inLines = LineComparison.FirstDifference(lines, LinesOf(book));
        return (inTotals ?? inLines) is null ? clearings : throw Fault.Of($"{inTotals} {inLines}".Trim());
    }

    private static string? Difference(AuctionResult result, AuctionResult right) => result == right
        ? null
        : Fault.Difference($"The capacity of auction {right.Id}", result.Capacity, right.Capacity)
            ?? Fault.Difference($"The number of bidders in auction {right.Id}", result.Bidders, right.Bidders)
            ?? Fault.Difference($"The number of winners of auction {right.Id}", result.Winners, right.Winners)
            ?? Fault.Difference($"The price of auction {right.Id}", result.Price, right.Price);

    private void ExpectAuctions(IEnumerable<string> ids) => Fault.Unless(
        ids.SequenceEqual(_auctions), $"The auctions should be those of the day's rules: {Text.Quote(string.Join(", ", _auctions))}.");

    private Seed CheckSeed(DaySettled settled)
    {
        var seed = new Seed(Spelling.FromHex(settled.Seed, Seed.Length) ?? throw Fault.Of("The seed should be 64 lower-case hex digits."));
        Fault.Unless(
            seed.Hash == _opening.SeedHash,
            $"The seed is not the one committed to when the day opened: its hash is {seed.Hash}, but should be {_opening.SeedHash}.");
        return seed;
    }

    private void PlaceBids(ReadOnlySpan<Line> lines, DayBook book)
    {
        var auctions = _auctions.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (ref readonly var line in lines)
        {
            if (line.Auction is null) continue;
            if (line.Account > book.LastAccount || !book[line.Account].Enrolled)
            {
                throw Fault.Of($"There is a bid from account {line.Account}, which is not enrolled.");
            }

            if (!auctions.TryGetValue(line.Auction, out var auction))
            {
                var lack = Rules.RoundOf(line.Auction) is null ? "the day's rules do not have" : "belongs to another round";
                throw Fault.Of($"The bid of account {line.Account} is in auction {line.Auction}, which {lack}.");
            }

            book.Place(line.Account, auction, line.Bid);
        }
    }

    private IEnumerable<Line> LinesOf(DayBook book)
    {
        for (var account = 1; account <= book.LastAccount; account++)
        {
            if (Line.Of(book, account, _auctions) is { } line) yield return line;
        }
    }
}
