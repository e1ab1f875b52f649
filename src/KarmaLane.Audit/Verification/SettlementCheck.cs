using KarmaLane.Audit.Log;
using KarmaLane.Audit.Replay;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Audit.Verification;

/// <summary>
/// The running self-check: replays one settlement from its own stored lines. It takes the opening balances and the capacities
/// as stated, because only the whole log can show what they should be.
/// </summary>
public static class SettlementCheck
{
    /// <summary>The first fault, or null.</summary>
    /// <param name="rules">The rules in force for the day.</param>
    /// <param name="previous">The entry just before the settlement.</param>
    public static string? Run(SchemeRules rules, Entry opening, Entry previous, StoredEntry settlement, IEnumerable<byte[]> pages) =>
        Fault.Catch(() => Check(rules, opening, previous, settlement, pages)).Refusal?.Message;

    private static Entry Check(SchemeRules rules, Entry opening, Entry previous, StoredEntry settlement, IEnumerable<byte[]> pages)
    {
        var index = previous.Index + 1;
        var entry = Parsing.EntryOf(settlement.Body, $"Entry {index}");
        EntryCheck.Naming(index, entry, () =>
        {
            Fault.Expect("Its index", entry.Index, index);
            Fault.Expect("Its kind", entry.Event.Kind, Kinds.Settlement);
            Fault.Expect("Its day", entry.Day.ToIso(), opening.Day.ToIso());
            EntryCheck.OpenNote(entry, settlement.SaltKey, settlement.Note);

            using var page = pages.GetEnumerator();
            var (lines, root) = new LineLoader().Load(entry.Lines, settlement.SaltKey, count => Next(page, count));
            Fault.Unless(!page.MoveNext(), $"It has more than its {entry.Lines} lines.");
            EntryCheck.Lines(entry, root, () => Replay(new OpenDay(rules, (DayOpened)opening.Event), entry, lines, previous.Supply));
        });
        return entry;
    }

    private static byte[] Next(IEnumerator<byte[]> pages, int lines) =>
        pages.MoveNext() && pages.Current is [.., (byte)'\n'] and { Length: <= LinePage.MaxLength } page
        && page.AsSpan().Count((byte)'\n') == lines
            ? page
            : throw Fault.Of("A page of its lines is missing, or holds the wrong number of them.");

    private static void Replay(OpenDay day, Entry entry, ArraySegment<Line> lines, Supply before)
    {
        var book = new DayBook(lines is [.., var last] ? last.Account : 0, day.Auctions.Count);
        foreach (var line in lines)
        {
            if (line.Balance < line.Net) throw Fault.Of($"The balance of account {line.Account} is less than it gained.");
            book.Enrol(line.Account, line.Balance - line.Net);
        }

        var capacities = new Dictionary<string, int>();
        foreach (var auction in ((DaySettled)entry.Event).Auctions) capacities[auction.Id] = Math.Max(0, auction.Capacity);
        day.CheckSettlement(entry, lines, book, before.Pool, capacities);
        EntryCheck.Conservation(entry, lines, before, day.Rules.Endowment);
    }
}
