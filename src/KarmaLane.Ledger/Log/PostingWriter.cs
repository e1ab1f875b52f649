using System.Buffers.Binary;

namespace KarmaLane.Ledger.Log;

/// <summary>
/// Streams one entry's postings in PostgreSQL's binary COPY format. Rows differ in only two fields, so each is a patched
/// copy of the first. A stream that is not completed lacks postings, and the guards refuse it.
/// </summary>
internal sealed class PostingWriter : IAsyncDisposable
{
    // A field count, then each field behind its length: account, amount, entry, scheme, day.
    private const int RowLength = 2 + (4 + 4) + (4 + 8) + (4 + 8) + (4 + 4) + (4 + 4);
    private const int AccountAt = 6;
    private const int AmountAt = 14;
    private static readonly LocalDate Epoch = new(2000, 1, 1);

    private readonly NpgsqlRawCopyStream _stream;
    private readonly byte[] _row = new byte[RowLength];
    private readonly byte[] _buffer = new byte[1 << 15];
    private int _length;

    private PostingWriter(NpgsqlRawCopyStream stream, int scheme, long entry, LocalDate day)
    {
        _stream = stream;
        (_row[1], _row[5], _row[13], _row[25], _row[37], _row[45]) = (5, 4, 8, 8, 4, 4);
        BinaryPrimitives.WriteInt64BigEndian(_row.AsSpan(26), entry);
        BinaryPrimitives.WriteInt32BigEndian(_row.AsSpan(38), scheme);
        BinaryPrimitives.WriteInt32BigEndian(_row.AsSpan(46), Period.DaysBetween(Epoch, day));
        Write([.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8, .. new byte[8]]);
    }

    public bool IsFull => _length > _buffer.Length - (2 * RowLength);

    public static async Task<PostingWriter> Begin(NpgsqlConnection connection, int scheme, long entry, LocalDate day) =>
        new(await connection.RawCopy("ledger.postings (account, amount, entry, scheme_id, day) FROM STDIN"), scheme, entry, day);

    public void Add(int account, Karma amount)
    {
        BinaryPrimitives.WriteInt32BigEndian(_row.AsSpan(AccountAt), account);
        BinaryPrimitives.WriteInt64BigEndian(_row.AsSpan(AmountAt), amount.Micro);
        Write(_row);
    }

    public async ValueTask Flush()
    {
        await _stream.WriteAsync(_buffer.AsMemory(0, _length));
        _length = 0;
    }

    public ValueTask Complete()
    {
        Write([0xFF, 0xFF]);
        return Flush();
    }

    public ValueTask DisposeAsync() => _stream.DisposeAsync();

    private void Write(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_buffer.AsSpan(_length));
        _length += bytes.Length;
    }
}
