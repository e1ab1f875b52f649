using System.Buffers.Binary;

namespace KarmaLane.Core.Pacing;

/// <summary>
/// The adaptive strategy's memory of one commuter, read in place from the bytes that are stored: a version, the number of trips,
/// the number of days, the share of days with a bid (16 bits, little-endian), then 16 bits for each trip, newest first.
/// </summary>
internal readonly ref struct Habits
{
    public const int Length = Header + (2 * MostTrips);

    private const byte Version = 1;
    private const int Header = 5;
    private const int MostTrips = 120;
    private const int MostDays = 60;

    // A trip's high 10 bits are its level: the logarithm of its value ÷ its cost, in steps of 0.8%, from 0.002 to 5.7.
    private const int Levels = 1 << 10;
    private const double LevelsPerE = 128;
    private const int LevelOfOne = 800;

    // Its low 6 bits are its cost, in 16ths of the price level.
    private const int Costs = 1 << 6;
    private const double CostOfOne = 16;

    private readonly ReadOnlySpan<byte> _bytes;

    /// <summary>Bytes of any other version are a fresh start: advice is never worth refusing a bid for.</summary>
    public Habits(byte[]? bytes) => _bytes = bytes is [Version, var trips, ..] && bytes.Length == Length && trips <= MostTrips ? bytes : [];

    public int Trips => _bytes.IsEmpty ? 0 : _bytes[1];

    public double TravelShare => _bytes.IsEmpty ? 1 : (double)BinaryPrimitives.ReadUInt16LittleEndian(_bytes[3..]) / ushort.MaxValue;

    private int Days => _bytes.IsEmpty ? 0 : _bytes[2];

    /// <summary>The value ÷ cost that a trip needs, if those above it are to cost <paramref name="affordable"/> per trip made.</summary>
    public double Threshold(double affordable)
    {
        Span<ushort> costAt = stackalloc ushort[Levels];
        var (highest, lowest) = (0, LevelOfOne);
        for (var at = Header; at < Header + (2 * Trips); at += 2)
        {
            var (level, cost) = Math.DivRem((int)BinaryPrimitives.ReadUInt16LittleEndian(_bytes[at..]), Costs);
            costAt[level] += (ushort)cost;
            (highest, lowest) = (Math.Max(highest, level), Math.Min(lowest, level));
        }

        // The next trip beats the kth best of n with chance k ÷ (n + 1), and the walk overshoots by half a trip.
        var budget = CostOfOne * Math.Max((affordable * (Trips + 1)) - 0.5, 0);
        var spent = 0;
        for (var level = highest; level >= lowest; level--)
        {
            spent += costAt[level];
            if (spent > budget) return WorthAt(level);
        }

        // Every past trip was affordable, so some that are worth less than any of them will be too.
        return WorthAt(lowest) * Math.Max((spent + 1) / (budget + 1), 0.25);
    }

    public byte[] AfterDay(bool hasBid)
    {
        var next = Copy();
        next[2] = (byte)Math.Min(Days + 1, MostDays);
        var share = TravelShare + (((hasBid ? 1 : 0) - TravelShare) / (next[2] + 1));
        BinaryPrimitives.WriteUInt16LittleEndian(next.AsSpan(3), (ushort)Math.Round(share * ushort.MaxValue));
        return next;
    }

    /// <param name="value">The time saved times the urgency, as a share of the most there can be.</param>
    /// <param name="cost">The auction's price ÷ the price level.</param>
    public byte[] AfterTrip(double value, double cost)
    {
        var next = Copy();
        next[1] = (byte)Math.Min(Trips + 1, MostTrips);
        next.AsSpan(Header..^2).CopyTo(next.AsSpan(Header + 2));
        var level = Nearest(LevelOfOne + (LevelsPerE * Math.Log(value / Math.Max(cost, 1 / CostOfOne))), Levels);
        BinaryPrimitives.WriteUInt16LittleEndian(next.AsSpan(Header), (ushort)((level * Costs) + Nearest(CostOfOne * cost, Costs)));
        return next;
    }

    private static double WorthAt(int level) => Math.Exp((level - LevelOfOne) / LevelsPerE);

    private static int Nearest(double value, int below) => (int)Math.Clamp(Math.Round(value), 0, below - 1);

    private byte[] Copy()
    {
        var next = new byte[Length];
        ReadOnlySpan<byte> fresh = [Version, 0, 0, byte.MaxValue, byte.MaxValue];
        (_bytes.IsEmpty ? fresh : _bytes).CopyTo(next);
        return next;
    }
}
