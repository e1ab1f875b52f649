namespace KarmaLane.Audit.Export;

/// <summary>Reads a file's rows through one buffer, whatever its size. A row is valid until the next is read.</summary>
internal sealed class RowReader(Stream file, string name, int maxRowLength) : IDisposable
{
    private const int ReadAhead = 256 << 10;

    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(maxRowLength + ReadAhead);
    private int _start;
    private int _end;
    private long _rows;

    public bool AtEnd => _start == _end && !Fill();

    /// <summary>The next row, without its line feed.</summary>
    public ReadOnlySpan<byte> Read() => Read(1).Span[..^1];

    /// <summary>The next few rows, each with its line feed.</summary>
    public ReadOnlyMemory<byte> Read(int rows)
    {
        var length = 0;
        for (var wanted = _rows + rows; _rows < wanted;)
        {
            var rest = _buffer.AsSpan((_start + length).._end);
            var rowLength = rest.IndexOf((byte)'\n');
            if ((rowLength < 0 ? rest.Length : rowLength) > maxRowLength)
            {
                throw Fault.Of($"Row {_rows + 1} of {name} is longer than the limit of {maxRowLength} bytes.");
            }

            if (rowLength >= 0) (length, _rows) = (length + rowLength + 1, _rows + 1);
            else if (!Fill()) throw Fault.Of($"The file {name} is cut off at row {_rows + 1}. Fetch the export again.");
        }

        _start += length;
        return _buffer.AsMemory(_start - length, length);
    }

    public void Dispose() => file.Dispose();

    private bool Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        var read = file.Read(_buffer, _end, Math.Min(ReadAhead, _buffer.Length - _end));
        _end += read;
        return read > 0;
    }
}
