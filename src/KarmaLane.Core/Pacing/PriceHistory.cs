using KarmaLane.Core.Auctions;

namespace KarmaLane.Core.Pacing;

/// <summary>What the public knows of one settled day, or of one of its rounds.</summary>
public sealed record PastDay(IReadOnlyList<AuctionResult> Auctions, Karma Dividend);

/// <summary>The last settled days, oldest first.</summary>
public sealed class PriceHistory
{
    public const int Length = 20;

    private readonly Dictionary<string, AuctionResult[]> _byAuction;

    public PriceHistory(IEnumerable<PastDay> days)
        : this(days, roundsADay: 1)
    {
    }

    /// <param name="rounds">One for each round that settled.</param>
    public PriceHistory(IEnumerable<PastDay> rounds, int roundsADay)
    {
        (Days, RoundsADay) = ([.. rounds.TakeLast(Length * roundsADay)], roundsADay);
        _byAuction = Days.SelectMany(day => day.Auctions).GroupBy(result => result.Id)
            .ToDictionary(group => group.Key, group => group.TakeLast(Length).ToArray());
    }

    public static PriceHistory Empty { get; } = new([]);

    public IReadOnlyList<PastDay> Days { get; }

    internal int RoundsADay { get; }

    public PriceHistory Then(PastDay day) => new(Days.Append(day), RoundsADay);

    public ReadOnlySpan<AuctionResult> Of(string auction) => _byAuction.GetValueOrDefault(auction);

    public WinRecord RecordOf(string auction, Karma bid)
    {
        var results = Of(auction);
        var wins = 0;
        foreach (var result in results) wins += result.WouldHaveWon(bid) ? 1 : 0;
        return new WinRecord(wins, results.Length);
    }
}

/// <summary>On how many of an auction's last days a bid would have won.</summary>
public readonly record struct WinRecord(int Wins, int Days)
{
    public double? Chance => Days == 0 ? null : (double)Wins / Days;

    public string Explain(Karma bid)
    {
        var record = Days switch
        {
            0 => "This lane has no past days to judge its chance by",
            1 => $"A bid like this {(Wins == 1 ? "won" : "lost")} on the only day so far",
            _ => $"A bid like this won on {Wins} of the last {Days} days",
        };
        return $"Bid {bid.ToShortString()} karma. {record}. If you win, you pay only the highest losing bid.";
    }
}
