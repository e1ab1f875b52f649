using System.Buffers;
using System.Text;

namespace KarmaLane.Files.Reading;

/// <summary>Works out how a text file was saved, from all of its bytes.</summary>
internal static class TextEncoding
{
    private const int BufferSize = 1 << 16;
    private const string WayOut = "Save the file as UTF-8.";

    // UTF-32 comes first, because its mark begins with that of UTF-16.
    private static readonly Encoding[] Marked = [Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string ReadAll(Stream file, int limitBytes)
    {
        Refuse.IfEmptyOrOver(limitBytes, file);
        using var reader = Open(file, Detect(file));
        return reader.ReadToEnd();
    }

    /// <summary>Reads from the start, past any byte-order mark, and leaves the stream open.</summary>
    public static StreamReader Open(Stream file, Encoding encoding)
    {
        file.Position = 0;
        return new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: false, BufferSize, leaveOpen: true);
    }

    public static Encoding Detect(Stream file)
    {
        var start = new byte[Math.Min(file.Length, 4096)];
        file.Position = 0;
        file.ReadExactly(start);
        if (Marked.FirstOrDefault(encoding => start.AsSpan().StartsWith(encoding.Preamble)) is { } marked) return marked;

        // Without a mark, UTF-16 shows in the zero half of every digit, separator and Latin letter.
        var (even, odd) = (ZerosAt(0), ZerosAt(1));
        if (Math.Abs(even - odd) > start.Length / 8) return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;

        return Census.Of(file).Verdict();

        int ZerosAt(int parity) => start.Where((value, at) => value == 0 && at % 2 == parity).Count();
    }

    /// <summary>Counts what tells UTF-8 from Windows-1252, and both from other code pages.</summary>
    private sealed class Census
    {
        private int _line = 1, _firstStrayLine;
        private int _utf8Letters, _strays;
        private int _run, _deepInRuns;
        private bool _outsideWindows1252;

        public static Census Of(Stream file)
        {
            var (census, buffer, kept) = (new Census(), new byte[BufferSize], 0);
            file.Position = 0;
            for (var last = false; !last;)
            {
                var read = file.Read(buffer.AsSpan(kept));
                last = read == 0;
                var rest = census.Count(buffer.AsSpan(0, kept + read), last);
                rest.CopyTo(buffer);
                kept = rest.Length;
            }

            return census;
        }

        public Encoding Verdict() => this switch
        {
            { _strays: 0 } => Encoding.UTF8,

            // Western words seldom hold three accented letters in a row. Cyrillic, Greek and East Asian words nearly always do.
            _ when _outsideWindows1252 || _deepInRuns * 5 > _strays =>
                throw Refuse.Invalid($"Line {_firstStrayLine} is in an encoding other than UTF-8, UTF-16 or Windows-1252. {WayOut}"),

            // Now and then, a pair of Windows-1252 characters is valid UTF-8 by chance.
            _ when _utf8Letters > _strays / 50 =>
                throw Refuse.Invalid($"The file mixes encodings: parts are UTF-8, but line {_firstStrayLine} is not. {WayOut}"),
            _ => Windows1252,
        };

        /// <summary>Returns the bytes of a character that the buffer's end has cut short.</summary>
        private ReadOnlySpan<byte> Count(ReadOnlySpan<byte> bytes, bool last)
        {
            while (bytes.IndexOfAnyExceptInRange((byte)0, (byte)127) is var at and >= 0)
            {
                if (at > 0) _run = 0;
                _line += bytes[..at].Count((byte)'\n');
                bytes = bytes[at..];
                var status = Rune.DecodeFromUtf8(bytes, out _, out var length);
                if (status == OperationStatus.NeedMoreData && !last) return bytes;

                if (status == OperationStatus.Done) _utf8Letters++;
                else CountStray(bytes[0]);
                bytes = bytes[(status == OperationStatus.Done ? length : 1)..];
            }

            if (!bytes.IsEmpty) _run = 0;
            _line += bytes.Count((byte)'\n');
            return [];
        }

        private void CountStray(byte value)
        {
            if (_strays++ == 0) _firstStrayLine = _line;
            if (++_run >= 3) _deepInRuns++;
            _outsideWindows1252 |= value is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D;
        }
    }
}
