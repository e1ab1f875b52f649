using KarmaLane.Audit.Signing;
using KarmaLane.Core;

namespace KarmaLane.Audit.Verification;

/// <summary>A checkpoint that an auditor saved, to hold the city to the history it had then.</summary>
internal sealed class EarlierCheckpoint
{
    private const string Malformed = "The earlier checkpoint is not a signed checkpoint. Give the text that /audit/checkpoint answered.";

    private readonly SignedNote _note;

    public EarlierCheckpoint(string saved)
    {
        // Editors and shells change line endings, and add or drop the last one.
        _note = SignedNote.Parse($"{saved.Replace("\r\n", "\n", StringComparison.Ordinal).Trim()}\n") ?? throw Fault.Of(Malformed);
        Checkpoint = Checkpoint.Parse(_note.Text) ?? throw Fault.Of(Malformed);
    }

    public Checkpoint Checkpoint { get; }

    public void CheckExtendedBy(Checkpoint latest, Survey log)
    {
        Fault.Unless(Checkpoint.Origin == latest.Origin, $"The earlier checkpoint is of another log, {Text.Quote(Checkpoint.Origin)}.");
        Fault.Unless(
            log.Keys.Any(named => _note.IsSignedBy(named.Key)),
            "The earlier checkpoint is not signed by any key that this log names. Either it was altered, or the log was rewritten.");
        Fault.Unless(
            Checkpoint.Size <= latest.Size,
            $"The earlier checkpoint signs {Checkpoint.Size} entries, but the export has only {latest.Size}. "
            + "Unless the export is the older of the two, history was dropped.");
        Fault.Unless(
            log.EarlierRoot == Checkpoint.Root,
            $"History was rewritten: the first {Checkpoint.Size} entries have the root {log.EarlierRoot?.ToBase64()}, "
            + $"but the earlier checkpoint signs {Checkpoint.Root.ToBase64()}. Keep both files as proof.");
    }
}
