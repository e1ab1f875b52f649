namespace KarmaLane.Core;

/// <summary>The stated limits. Accounts × endowment must fit in 64 bits of micro-karma, with room to spare.</summary>
public static class Limits
{
    public const int Schemes = 1_000;
    public const int Accounts = 4_000_000;
    public const int Auctions = 1_000;
    public const int Rounds = 8;
    public const int Closures = 1_000;
    public const int Holidays = 10_000;
    public const int SeasonDays = 10_000;
    public const int SchemeOrAuctionId = 64;
    public const int CommuterId = 128;
    public const int Text = 256;
    public const int Reason = 1_000;
    public const int Plates = 10;
    public const int PlateOrTag = 64;
    public const int Pauses = 50;
    public const int Page = 10_000;
    public const int BidsInBatch = 10_000;
    public const int ListedProblems = 10_000;
    public const int ListedWarnings = 100;
    public const int JsonBytes = 8 << 20;
    public const int CalendarBytes = 8 << 20;
    public const int TableBytes = 256 << 20;
    public const int FirstYear = 1970;
    public const int LastYear = 2999;

    /// <summary>The largest endowment, and the largest single adjustment.</summary>
    public static Karma Amount => Karma.FromWhole(1_000_000);
}
