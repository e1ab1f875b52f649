using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using KarmaLane.Core.Auctions;

namespace KarmaLane.Lab;

/// <summary>SplitMix64. A seeded <see cref="Random"/> is slower, and its numbers may change between versions of .NET.</summary>
internal sealed class Dice
{
    private ulong _state;

    /// <summary>Each list of numbers names its own stream, so that no run depends on which ran before it, or on which core.</summary>
    public Dice(params ReadOnlySpan<long> stream)
    {
        foreach (var part in stream) _state = Next() ^ (ulong)part;
        _state = Next();
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(double least, double most) => least + ((most - least) * Uniform());

    public int Below(int count) => (int)(Uniform() * count);

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(Math.Tau * Uniform());

    /// <summary>The number of tries up to and including the first success.</summary>
    public double Geometric(double chance) => 1 + Math.Floor(Math.Log(1 - Uniform()) / Math.Log(1 - chance));

    public Seed NextSeed()
    {
        Span<byte> bytes = stackalloc byte[Seed.Length];
        for (var at = 0; at < bytes.Length; at += sizeof(ulong)) BinaryPrimitives.WriteUInt64LittleEndian(bytes[at..], Next());
        return new Seed(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        var bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
