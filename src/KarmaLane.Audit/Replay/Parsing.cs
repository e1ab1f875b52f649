using System.Text.Json;
using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Json;

namespace KarmaLane.Audit.Replay;

/// <summary>Reads JSON that anyone may have written. What is wrong with it becomes a fault.</summary>
internal static class Parsing
{
    public static Entry EntryOf(ReadOnlySpan<byte> body, string what)
    {
        var entry = Read<Entry>(body, what);

        // The serializer refuses a null in a field, but not in a list.
        IEnumerable<object?> auctions = entry.Event switch
        {
            RulesSet set => set.Rules.Auctions,
            DayOpened opened => opened.Auctions,
            DaySettled settled => settled.Auctions,
            _ => [],
        };
        var hasNullRound = entry.Event is RulesSet { Rules.Rounds: { } rounds } && rounds.Contains(null);
        Fault.Unless(!hasNullRound, $"{what} cannot be read. One of its rounds is null.");
        return auctions.Contains(null) ? throw Fault.Of($"{what} cannot be read. One of its auctions is null.") : entry;
    }

    public static T Read<T>(ReadOnlySpan<byte> json, string what)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, KarmaJson.Options) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            // The explanation repeats field names from the file.
            var explanation = KarmaJson.Explain(error).Message;
            throw Fault.Of($"{what} cannot be read. {(Text.FaultInLine(explanation) is null ? explanation : Text.Quote(explanation))}");
        }
        catch (NotSupportedException)
        {
            throw Fault.Of($"{what} cannot be read. Its event must start with its \"kind\".");
        }
    }
}
