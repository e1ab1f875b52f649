using System.Diagnostics;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Days;

namespace KarmaLane.Grains.Schemes;

/// <summary>The way to schemes' grains, from any node.</summary>
public sealed class SchemeClient(IGrainFactory grains, SchemeCache schemes, DayHistory days)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    /// <summary>Closing a settled round again gives the same answer.</summary>
    public async Task<Outcome<Day>> Close(SchemeState scheme, DayRound round, string author) =>
        await Insist(grains.GetGrain<ISchemeGrain>(scheme.Id), round, author)
            ?? await days.Get((await schemes.Find(scheme.Slug))!, round);

    /// <summary>A long settlement and a message lost with its silo look alike. Asking again is right for both.</summary>
    internal static async Task<Refusal?> Insist(ISchemeGrain scheme, DayRound round, string? author)
    {
        for (var started = Stopwatch.GetTimestamp(); ;)
        {
            try
            {
                return (await scheme.Close(round.Date, author, round.Index)).Refusal;
            }
            catch (TimeoutException) when (Stopwatch.GetElapsedTime(started) < Patience)
            {
                // A settlement that is under way goes on.
            }
        }
    }
}
