namespace KarmaLane.Core.Roster;

public static class Membership
{
    /// <summary>A commuter who returns gets at most what they left with, so that leaving never refills an account.</summary>
    public static Karma OpeningBalance(Karma endowment, Karma? leftWith) => Karma.Min(endowment, leftWith ?? endowment);
}
