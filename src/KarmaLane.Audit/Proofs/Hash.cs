using System.Runtime.InteropServices;

namespace KarmaLane.Audit.Proofs;

/// <summary>A SHA-256 digest, held by value so that a million of them cost no allocations.</summary>
public readonly record struct Hash
{
    public const int Length = 32;

    private readonly (UInt128, UInt128) _bytes;

    public Hash(ReadOnlySpan<byte> bytes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(bytes.Length, Length);
        _bytes = (MemoryMarshal.Read<UInt128>(bytes), MemoryMarshal.Read<UInt128>(bytes[16..]));
    }

    public void CopyTo(Span<byte> bytes)
    {
        MemoryMarshal.Write(bytes, _bytes.Item1);
        MemoryMarshal.Write(bytes[16..], _bytes.Item2);
    }

    public byte[] ToArray()
    {
        var bytes = new byte[Length];
        CopyTo(bytes);
        return bytes;
    }

    public string ToHex() => Convert.ToHexStringLower(ToArray());

    public string ToBase64() => Convert.ToBase64String(ToArray());

    public override string ToString() => ToHex();
}
