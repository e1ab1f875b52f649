using static System.Buffers.Binary.BinaryPrimitives;

namespace KarmaLane.Audit.Export;

/// <summary>Opening a zip loads its whole directory into memory, so its length is first read from the records that follow it.</summary>
internal static class ZipDirectory
{
    private const int MaxLength = 128 << 10;

    // The records of APPNOTE.TXT, sections 4.3.14 to 4.3.16: their lengths, and where each holds its offset.
    private const int EndLength = 22, EndOffset = 16;
    private const int LocatorLength = 20, LocatorOffset = 8;
    private const int End64Length = 56, End64Offset = 48;

    private static ReadOnlySpan<byte> EndSignature => "PK\u0005\u0006"u8;

    private static ReadOnlySpan<byte> LocatorSignature => "PK\u0006\u0007"u8;

    /// <exception cref="InvalidDataException">The stream does not end as a zip does.</exception>
    public static bool IsShort(Stream zip)
    {
        var tail = new byte[Math.Min(zip.Length, MaxLength)];
        var tailStart = zip.Seek(-tail.Length, SeekOrigin.End);
        zip.ReadExactly(tail);

        var end = tail.AsSpan(0, Math.Max(0, tail.Length - EndLength + EndSignature.Length)).LastIndexOf(EndSignature);
        if (end < 0) throw new InvalidDataException();
        var start = ReadUInt32LittleEndian(tail.AsSpan(end + EndOffset));
        if (end < LocatorLength || !tail.AsSpan(end - LocatorLength).StartsWith(LocatorSignature)) return start >= tailStart;

        // A large zip has a second record, with a wider offset. A reader may follow either.
        var end64 = ReadInt64LittleEndian(tail.AsSpan(end - LocatorLength + LocatorOffset)) - tailStart;
        return (start >= tailStart || start == uint.MaxValue)
            && end64 >= 0 && end64 <= end - End64Length
            && ReadInt64LittleEndian(tail.AsSpan((int)end64 + End64Offset)) >= tailStart;
    }
}
