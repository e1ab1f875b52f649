using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;
using KarmaLane.Audit.Log;
using static KarmaLane.Audit.Export.ExportFormat;

namespace KarmaLane.Audit.Export;

public static class ExportWriter
{
    private const int BufferLength = 64 << 10;

    /// <summary>Streams a log as a zip. It never seeks in <paramref name="output"/>, and calls only its asynchronous methods.</summary>
    public static async Task Write(Stream output, IStoredLog log, CancellationToken cancellation)
    {
        // A zip writes a few bytes synchronously after each file, which a web server refuses. The pipe makes them asynchronous.
        var pipe = PipeWriter.Create(output, new StreamPipeWriterOptions(leaveOpen: true));
        var zip = await ZipArchive.CreateAsync(pipe.AsStream(), ZipArchiveMode.Create, leaveOpen: true, null, cancellation);

        var version = await log.Entries(cancellation).Select(FormatVersion.Of)
            .Append(FormatVersion.First).MaxAsync(null, cancellation);
        await Add(FormatFile, Declaration(version), AsyncEnumerable.Empty<byte[]>());
        await Add(CheckpointFile, log.Checkpoint, AsyncEnumerable.Empty<byte[]>());
        await Add(EntriesFile, "", log.Entries(cancellation).Select(EntryRow));
        await Add(NotesFile, "", log.Entries(cancellation).Select(NoteRow));
        await Add(LinesFile, $"{LinesHeader}\n", log.Pages(cancellation));

        // Only on success: closing writes the zip's directory, which would make a broken export look whole.
        await zip.DisposeAsync();
        await pipe.CompleteAsync();

        async Task Add(string name, string start, IAsyncEnumerable<byte[]> rest)
        {
            var stream = await zip.CreateEntry(name, CompressionLevel.Fastest).OpenAsync(cancellation);
            await using var file = new BufferedStream(stream, BufferLength);
            await file.WriteAsync(Encoding.UTF8.GetBytes(start), cancellation);
            await foreach (var bytes in rest) await file.WriteAsync(bytes, cancellation);
        }
    }

    private static byte[] EntryRow(StoredEntry entry) => [.. entry.Body, (byte)'\n'];

    private static byte[] NoteRow(StoredEntry entry) =>
        [.. Encoding.ASCII.GetBytes(Convert.ToHexStringLower(entry.SaltKey)), (byte)' ', .. entry.Note, (byte)'\n'];
}
