using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Audit.Replay;

/// <summary>What holds for an entry of any kind: its note and lines are those it commits to, and karma is conserved.</summary>
internal static class EntryCheck
{
    /// <summary>Runs a check, and puts the entry's name before any fault.</summary>
    public static void Naming(long index, Entry entry, Action check)
    {
        try
        {
            check();
        }
        catch (Exception error) when (error is RefusedException or OverflowException)
        {
            var cause = error is OverflowException ? "Its amounts do not fit in 64 bits of micro-karma." : error.Message;
            throw Fault.Of($"Wrong at entry {index} ({entry.Event.Kind}, day {entry.Day.ToIso()}). {cause}");
        }
    }

    public static Note OpenNote(Entry entry, byte[] saltKey, ReadOnlySpan<byte> note)
    {
        Fault.Unless(
            saltKey.Length == StoredEntry.SaltKeyLength && Note.Hash(saltKey, note) == entry.NoteHash,
            "Its note or its salt key is not the one it commits to.");
        return Parsing.Read<Note>(note, "Its note");
    }

    /// <summary>The rules go first, even on lines that were altered, because they can name the account.</summary>
    public static void Lines(Entry entry, string? root, Action checkRules)
    {
        const string Altered = "Its lines are not the ones it commits to, so they were altered or damaged after it was made.";
        try
        {
            checkRules();
        }
        catch (RefusedException fault) when (root != entry.LinesRoot)
        {
            throw Fault.Of($"{fault.Message} {Altered}");
        }

        Fault.Unless(root == entry.LinesRoot, Altered);
    }

    public static void Conservation(Entry entry, ReadOnlySpan<Line> lines, Supply before, Karma endowment)
    {
        var gained = Karma.Zero;
        foreach (ref readonly var line in lines) gained += line.Net;

        var after = before.After(entry.Event.CommutersAdded(lines.Length), endowment, gained);
        Fault.Expect("The number of commuters", entry.Supply.Commuters, after.Commuters);
        Fault.Expect("The karma issued", entry.Supply.Issued, after.Issued);
        Fault.Expect("The karma held", entry.Supply.Held, after.Held);
        Fault.Expect("The pool", entry.Supply.Pool, after.Pool);
        Fault.Unless(after.IsConserved(endowment), "The karma held and the pool do not add up to one endowment for each commuter.");
    }
}
