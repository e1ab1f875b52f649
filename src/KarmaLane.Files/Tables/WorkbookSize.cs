using System.IO.Compression;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>Refuses a workbook that would take far more time or memory than its size suggests.</summary>
internal static class WorkbookSize
{
    private const int AlwaysAllowed = 16 << 20;
    private const string WayOut = "Save the table as CSV.";

    public static void Check(Stream file)
    {
        // The declared lengths can be trusted: ZipArchive reads no entry past its own.
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        var allowed = Math.Clamp(file.Length * TableLimits.UnpackedRatio, AlwaysAllowed, TableLimits.UnpackedBytes);
        if (zip.Entries.Sum(entry => (double)(ulong)entry.Length) > allowed)
        {
            throw Refuse.TooLarge($"The workbook unpacks to more than {allowed >> 20} MiB, the limit for a file of its size. {WayOut}");
        }

        foreach (var entry in zip.Entries.Where(entry => entry.Length > AlwaysAllowed))
        {
            if (entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase))
            {
                CheckRows(entry);
            }
            else if (entry.Length > TableLimits.HeldPartBytes)
            {
                throw Refuse.TooLarge($"The workbook's text unpacks to more than {TableLimits.HeldPartBytes >> 20} MiB. {WayOut}");
            }
        }
    }

    /// <summary>A sheet is read a row at a time, so it is the length of a row that takes memory.</summary>
    private static void CheckRows(ZipArchiveEntry sheet)
    {
        using var xml = sheet.Open();
        var block = new byte[AlwaysAllowed];
        while (xml.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) == block.Length)
        {
            if (block.AsSpan().IndexOf("row>"u8) < 0 && block.AsSpan().IndexOf("<row "u8) < 0)
            {
                throw Refuse.TooLarge($"A row of the workbook unpacks to more than {AlwaysAllowed >> 20} MiB. {WayOut}");
            }
        }
    }
}
