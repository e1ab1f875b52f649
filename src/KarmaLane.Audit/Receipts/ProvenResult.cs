using KarmaLane.Audit.Log;
using KarmaLane.Audit.Signing;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Receipts;

/// <summary>What a sound receipt proves.</summary>
/// <param name="Auction">The public result of the auction that the commuter bid in, if they did.</param>
public sealed record ProvenResult(Checkpoint Checkpoint, long Entry, LocalDate Day, Line Line, AuctionResult? Auction, Karma Dividend)
{
    /// <summary>Null in a scheme that names no rounds.</summary>
    public string? Round { get; init; }

    public string InWords() => $"""
        Verified: this result is in entry {Entry} of {Checkpoint.Origin}, and agrees with the day's public results.
        On {Day.ToIso()}{(Round is null ? "" : $", in round {Round}")}, account {Line.Account} {Bidding}.
        It paid {Line.Paid} karma, gained {Line.Gained}, and then held {Line.Balance}.{MissedDividend}
        """;

    private string Bidding => Auction switch
    {
        null => "did not bid",
        { Price: null } => $"bid {Line.Bid} karma in auction {Auction.Id}, which had no places",
        _ => $"bid {Line.Bid} karma in auction {Auction.Id} and {(Line.Won ? "won" : "lost")}. The price was {Auction.Price}",
    };

    private string MissedDividend => Line.Gained == Dividend
        ? ""
        : $"\nIt did not get the dividend of {Dividend}. That is right only if the scheme's ceiling was at most "
            + $"the {Line.Balance - Line.Net} it held before, which a receipt cannot show.";
}
