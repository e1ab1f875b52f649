using System.Buffers.Binary;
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
        Fault.Unless(ListsFewFiles(zip), $"{Foreign} It lists far more than an export's {Files.Count} files.");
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

    /// <summary>Opening a zip loads its whole directory, so first see, from the record that ends it, that the directory is short.</summary>
    private static bool ListsFewFiles(Stream zip)
    {
        const int MaxDirectory = 128 << 10;
        const int EndRecordLength = 22;
        var tail = new byte[Math.Min(zip.Length, MaxDirectory)];
        var tailStart = zip.Seek(-tail.Length, SeekOrigin.End);
        zip.ReadExactly(tail);

        var end = tail.AsSpan().LastIndexOf("PK\x05\x06"u8);
        if (end < 0 || end + EndRecordLength > tail.Length) throw new InvalidDataException();
        if (BinaryPrimitives.ReadUInt32LittleEndian(tail.AsSpan(end + 16)) is var start and < uint.MaxValue && start < tailStart) return false;

        // Past 4 GiB, a second record holds the directory's place.
        var end64 = tail.AsSpan(0, end).LastIndexOf("PK\x06\x06"u8);
        var isZip64 = end >= 20 && tail.AsSpan(end - 20).StartsWith("PK\x06\x07"u8);
        return !isZip64 || (end64 >= 0 && end64 + 56 <= end
            && BinaryPrimitives.ReadInt64LittleEndian(tail.AsSpan(end - 12)) == tailStart + end64
            && BinaryPrimitives.ReadInt64LittleEndian(tail.AsSpan(end64 + 48)) >= tailStart);
    }

    private void CheckVersion()
    {
        Fault.Unless(_zip.GetEntry(FormatFile) is not null, $"{Foreign} It has no {FormatFile}.");
        var declared = ReadShort(FormatFile);
        if (declared == Declaration) return;
        throw declared.Split('\n')[0].Split(Title) is ["", var digits] && int.TryParse(digits, out var version) && version > ExportFormat.Version
            ? Fault.Of($"This export is of version {version}, and this program reads version {ExportFormat.Version}. Use a newer karmalane.")
            : Fault.Of($"{Foreign} Its {FormatFile} should read \"{Declaration.TrimEnd()}\".");
    }

    private string ReadShort(string name)
    {
        using var file = Open(name);
        var bytes = new byte[SignedNote.MaxLength + 1];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        Fault.Unless(length < bytes.Length, $"The file {name} is longer than the limit of {SignedNote.MaxLength} bytes.");
        return Encoding.UTF8.GetString(bytes, 0, length);
    }

    private Stream Open(string name) => _zip.GetEntry(name)!.Open();
}
