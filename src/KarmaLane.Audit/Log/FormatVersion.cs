using System.Text.Json;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Audit.Log;

/// <summary>An export or a receipt declares the lowest version that can hold it, so older verifiers read all they can.</summary>
internal static class FormatVersion
{
    public const int First = 1;
    public const int Current = 2;

    public static int Of(StoredEntry stored)
    {
        try
        {
            return IsNewerThanFirst(Entry.Parse(stored.Body).Event) ? Current : First;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            // A damaged log must still be exported, for the verifier to name the damage.
            return First;
        }
    }

    private static bool IsNewerThanFirst(LogEvent happened) => happened switch
    {
        RulesSet { Rules: { Rounds: not null } or { LastDay: not null } } => true,
        RulesSet set => set.Rules.Auctions.Any(auction => auction?.PassesMidnight() == true),
        DaySettled settled => settled.Round is not null,
        _ => happened is ClosureSet or LaneShut,
    };
}
