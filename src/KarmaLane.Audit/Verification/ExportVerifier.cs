using System.Text;
using KarmaLane.Audit.Export;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Replay;
using KarmaLane.Audit.Signing;
using KarmaLane.Core;
using static KarmaLane.Audit.Export.ExportFormat;

namespace KarmaLane.Audit.Verification;

/// <summary>Checks an export with no server: its signature, its history, and every entry against the rules.</summary>
public static class ExportVerifier
{
    /// <param name="zip">A stream that can seek.</param>
    /// <param name="sinceCheckpoint">A signed checkpoint saved earlier, which the log must extend.</param>
    public static Outcome<AuditSummary> Verify(Stream zip, VerifierKey key, string? sinceCheckpoint) => Fault.Catch(() =>
    {
        try
        {
            using var export = new ExportArchive(zip);
            return Verify(export, key, sinceCheckpoint is null ? null : new EarlierCheckpoint(sinceCheckpoint));
        }
        catch (InvalidDataException)
        {
            throw Fault.Of("This file is not a whole zip: it is cut off, damaged, or not an audit export. Fetch the export again.");
        }
    });

    private static AuditSummary Verify(ExportArchive export, VerifierKey key, EarlierCheckpoint? since)
    {
        if (SignedNote.Parse(export.ReadCheckpoint()) is not { Signatures: 1 } note || Checkpoint.Parse(note.Text) is not { } checkpoint)
        {
            throw Fault.Of($"The file {CheckpointFile} is not a checkpoint with one signature. Fetch the export again.");
        }

        if (checkpoint.Origin != key.Name)
        {
            throw Fault.Of(
                $"The export is of the log {Text.Quote(checkpoint.Origin)}, but the key is for {Text.Quote(key.Name)}. Use that log's key.");
        }

        using var entries = export.OpenEntries();
        var survey = new Survey(entries, checkpoint, since?.Checkpoint.Size);
        CheckKey(note, key, survey.Keys);

        // Entries that were altered are replayed too, since the rules can often say which one.
        var refunds = new Refunds(survey.RefundedAuctions);
        var replay = Fault.Catch(() => Replay(export, checkpoint, refunds));
        if (survey.Root != checkpoint.Root)
        {
            const string Altered = "The entries are not the ones that the checkpoint signs, so they were altered or damaged after signing.";
            throw Fault.Of($"{replay.Refusal?.Message} {Altered}".Trim());
        }

        var scheme = replay.Value;
        since?.CheckExtendedBy(checkpoint, survey);
        var (days, lastDay) = (scheme.Schedule.DaysSettled, scheme.Schedule.LastSettled);
        return new(checkpoint, since?.Checkpoint, days, lastDay, refunds.Count, scheme.Adjustments, scheme.Supply);
    }

    private static void CheckKey(SignedNote note, VerifierKey key, List<(long Index, VerifierKey Key)> keys)
    {
        var place = keys.FindLastIndex(named => named.Key.ToString() == key.ToString());
        if (place >= 0 && place < keys.Count - 1)
        {
            throw Fault.Of(
                $"The log says that entry {keys[place + 1].Index} replaced this key, and that its key is now {keys[^1].Key}. "
                + "Anyone could write that, so confirm the new key with the city, and then verify with it.");
        }

        Fault.Unless(note.IsSignedBy(key), "The checkpoint is not signed by this key. Either the key is wrong, or the export was altered.");
        Fault.Unless(place >= 0, "This key signs the checkpoint, but the log never names it as its key.");
    }

    private static SchemeReplay Replay(ExportArchive export, Checkpoint checkpoint, Refunds refunds)
    {
        using RowReader entries = export.OpenEntries(), notes = export.OpenNotes(), rows = export.OpenLines();
        Fault.Unless(Ascii.Equals(rows.Read(), LinesHeader), $"The file {LinesFile} should start with the row {LinesHeader}.");

        var (scheme, loader) = (new SchemeReplay(checkpoint.Origin, refunds), new LineLoader());
        for (var index = 0L; index < checkpoint.Size; index++)
        {
            var entry = Parsing.EntryOf(entries.Read(), $"Entry {index}");
            EntryCheck.Naming(index, entry, () =>
            {
                var (saltKey, note) = ReadNote(entry, notes.Read());
                var (lines, root) = loader.Load(entry.Lines, saltKey, rows.Read);
                EntryCheck.Lines(entry, root, () => scheme.Play(entry, note, lines));
            });
        }

        Fault.Unless(
            scheme.Schedule.Due is null,
            $"The log stops where entry {checkpoint.Size} should follow at once, of the kind {scheme.Schedule.Due}.");
        Fault.Unless(notes.AtEnd, $"The file {NotesFile} goes on after the last entry's note.");
        Fault.Unless(rows.AtEnd, $"The file {LinesFile} goes on after the last entry's lines.");
        return scheme;
    }

    private static (byte[] SaltKey, Note Note) ReadNote(Entry entry, ReadOnlySpan<byte> row)
    {
        var space = row.IndexOf((byte)' ');
        var saltKey = Spelling.FromHex(Encoding.UTF8.GetString(row[..Math.Max(0, space)]), StoredEntry.SaltKeyLength)
            ?? throw Fault.Of($"Its row of {NotesFile} should start with 64 lower-case hex digits and a space.");
        return (saltKey, EntryCheck.OpenNote(entry, saltKey, row[(space + 1)..]));
    }
}
