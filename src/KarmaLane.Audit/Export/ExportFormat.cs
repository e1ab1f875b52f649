namespace KarmaLane.Audit.Export;

/// <summary>The files of an export. docs/audit-format.md describes them.</summary>
internal static class ExportFormat
{
    public const string Title = "KarmaLane audit export, version ";

    public const string FormatFile = "format.txt";
    public const string CheckpointFile = "checkpoint.txt";
    public const string EntriesFile = "entries.jsonl";
    public const string NotesFile = "notes.txt";
    public const string LinesFile = "lines.csv";

    public const string LinesHeader = "account,auction,bid,won,paid,gained,balance";

    /// <summary>The largest rules that a scheme can have take about half of this.</summary>
    public const int MaxEntryLength = 4 << 20;

    public const int MaxNoteLength = 64 << 10;

    public static IReadOnlyList<string> Files { get; } = [FormatFile, CheckpointFile, EntriesFile, NotesFile, LinesFile];

    public static string Declaration(int version) => $"{Title}{version}\n";
}
