using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace KarmaLane.Audit.Proofs;

/// <summary>
/// SHA-256 (FIPS 180-4) of several short messages at once, one in each lane of a vector. A ledger has millions of such
/// messages, and a call into the platform's library costs more than hashing one of them.
/// </summary>
internal sealed class LaneHasher
{
    public const int MaxLength = SlotLength - 1 - sizeof(long);

    private const int BlockLength = 64;
    private const int SlotLength = 3 * BlockLength;

    // The standard defines its constants as the first 32 fractional bits of the roots of the first primes.
    private static readonly int[] Primes =
        [.. Enumerable.Range(2, 310).Where(n => Enumerable.Range(2, n - 2).All(factor => n % factor != 0))];
    private static readonly Vector<uint>[] InitialState = [.. Primes[..8].Select(prime => FractionOf(Math.Sqrt(prime)))];
    private static readonly Vector<uint>[] RoundConstants = [.. Primes.Select(prime => FractionOf(Math.Cbrt(prime)))];

    private readonly byte[] _slots = new byte[Lanes * SlotLength];
    private readonly int[] _blocks = new int[Lanes];
    private readonly Vector<uint>[] _schedule = new Vector<uint>[RoundConstants.Length];
    private readonly Vector<uint>[] _state = new Vector<uint>[InitialState.Length];

    public static int Lanes => Vector<uint>.Count;

    /// <summary>Pads a lane for a message of this length, and returns the place to write it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Message(int lane, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, MaxLength);
        _blocks[lane] = ((length + sizeof(long)) / BlockLength) + 1;
        var padded = _slots.AsSpan(lane * SlotLength, _blocks[lane] * BlockLength);
        padded[length..].Clear();
        padded[length] = 0x80;
        WriteInt64BigEndian(padded[^sizeof(long)..], 8L * length);
        return padded[..length];
    }

    /// <summary>Hashes the messages in as many lanes as there are <paramref name="digests"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Digest(Span<Hash> digests)
    {
        var schedule = MemoryMarshal.Cast<Vector<uint>, uint>(_schedule.AsSpan());
        var state = MemoryMarshal.Cast<Vector<uint>, uint>(_state.AsSpan());
        Span<byte> digest = stackalloc byte[Hash.Length];
        InitialState.CopyTo(_state.AsSpan());
        for (int block = 0, unfinished = digests.Length; unfinished > 0; block++)
        {
            for (var lane = 0; lane < digests.Length; lane++)
            {
                var bytes = _slots.AsSpan((lane * SlotLength) + (block * BlockLength), BlockLength);
                for (var word = 0; word < 16; word++) schedule[(word * Lanes) + lane] = ReadUInt32BigEndian(bytes[(4 * word)..]);
            }

            Compress(_state, _schedule);
            for (var lane = 0; lane < digests.Length; lane++)
            {
                if (_blocks[lane] != block + 1) continue;
                for (var word = 0; word < 8; word++) WriteUInt32BigEndian(digest[(4 * word)..], state[(word * Lanes) + lane]);
                digests[lane] = new Hash(digest);
                unfinished--;
            }
        }
    }

    /// <summary>Section 6.2.2, with its names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compress(Span<Vector<uint>> state, Span<Vector<uint>> w)
    {
        var k = RoundConstants;
        for (var t = 16; t < w.Length; t++)
        {
            var (x, y) = (w[t - 15], w[t - 2]);
            w[t] = w[t - 16] + (Rotate(x, 7) ^ Rotate(x, 18) ^ (x >>> 3)) + w[t - 7] + (Rotate(y, 17) ^ Rotate(y, 19) ^ (y >>> 10));
        }

        var (a, b, c, d, e, f, g, h) = (state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7]);
        for (var t = 0; t < w.Length; t++)
        {
            var t1 = h + k[t] + w[t] + Vector.ConditionalSelect(e, f, g) + (Rotate(e, 6) ^ Rotate(e, 11) ^ Rotate(e, 25));
            var t2 = Vector.ConditionalSelect(a ^ b, c, b) + (Rotate(a, 2) ^ Rotate(a, 13) ^ Rotate(a, 22));
            (h, g, f, e, d, c, b, a) = (g, f, e, d + t1, c, b, a, t1 + t2);
        }

        (state[0], state[1], state[2], state[3]) = (state[0] + a, state[1] + b, state[2] + c, state[3] + d);
        (state[4], state[5], state[6], state[7]) = (state[4] + e, state[5] + f, state[6] + g, state[7] + h);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Rotate(Vector<uint> word, int right) => (word >>> right) | (word << (32 - right));

    private static Vector<uint> FractionOf(double root) => new((uint)Math.ScaleB(root % 1, 32));
}
