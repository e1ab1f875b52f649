using System.IO.Compression;
using System.Text;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Signing;
using KarmaLane.Core;
using static KarmaLane.Audit.Export.ExportFormat;

namespace KarmaLane.Audit.Export;

/// <summary>An export from outside: a zip of this version's files and no others. Nothing is unpacked to disk.</summary>
internal sealed class ExportArchive : IDisposable
{
    private const string Foreign = "This file is not a KarmaLane audit export.";

    private readonly ZipArchive _zip;

    public ExportArchive(Stream zip)
    {
        Fault.Unless(ZipDirectory.IsShort(zip), $"{Foreign} It lists far more than an export's {Files.Count} files.");
        _zip = new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true);
        CheckVersion();

        var names = _zip.Entries.Select(file => file.FullName).ToList();
        foreach (var name in Files) Fault.Unless(names.Remove(name), $"The export lacks {name}. Fetch it again.");
        if (names is [var extra, ..]) throw Fault.Of($"The export has a file that does not belong in it: {Text.Quote(extra)}.");
    }

    public string ReadCheckpoint() => ReadShort(CheckpointFile);

    public RowReader OpenEntries() => new(Open(EntriesFile), EntriesFile, MaxEntryLength);

    public RowReader OpenNotes() => new(Open(NotesFile), NotesFile, MaxNoteLength);

    public RowReader OpenLines() => new(Open(LinesFile), LinesFile, Line.MaxLength);

    public void Dispose() => _zip.Dispose();

    private void CheckVersion()
    {
        Fault.Unless(_zip.GetEntry(FormatFile) is not null, $"{Foreign} It has no {FormatFile}.");
        var declared = ReadShort(FormatFile);
        var version = declared.Split('\n')[0].Split(Title) is ["", var digits] && int.TryParse(digits, out var number) ? number : 0;
        Fault.Unless(
            version <= FormatVersion.Current,
            $"This export is of version {version}, and this program reads up to version {FormatVersion.Current}. "
            + "Use a newer karmalane.");

        var expected = Declaration(Math.Max(version, FormatVersion.First));
        Fault.Unless(declared == expected, $"{Foreign} Its {FormatFile} should read \"{expected.TrimEnd()}\".");
    }

    private string ReadShort(string name)
    {
        using var file = Open(name);
        var bytes = new byte[Checkpoint.MaxLength + 1];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        Fault.Unless(length < bytes.Length, $"The file {name} is longer than the limit of {Checkpoint.MaxLength} bytes.");
        return Encoding.UTF8.GetString(bytes, 0, length);
    }

    private Stream Open(string name) => _zip.GetEntry(name)!.Open();
}
