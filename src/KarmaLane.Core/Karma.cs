using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using KarmaLane.Core.Json;

namespace KarmaLane.Core;

/// <summary>An exact amount of karma, counted in whole millionths. Arithmetic that would overflow throws.</summary>
[JsonConverter(typeof(KarmaConverter))]
public readonly record struct Karma(long Micro) : IComparable<Karma>
{
    public const string Expected = "an amount of karma with at most six decimals, such as 12.5";

    /// <summary>The most bytes that <see cref="Write"/> needs.</summary>
    public const int MaxLength = 21;

    private const long MicroPerKarma = 1_000_000;
    private const int Decimals = 6;

    public static Karma Zero => default;

    public static Karma FromWhole(long karma) => new(checked(karma * MicroPerKarma));

    /// <summary>The most karma that is no more than <paramref name="karma"/>, which must not be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Karma RoundDown(double karma)
    {
        // 0.3 ÷ 0.04 is a hair under 7.5 in binary. Lifting by a few last-place units keeps that from costing a micro-karma.
        const double Lift = 1 + 1e-15;
        return new(double.ConvertToInteger<long>(karma * MicroPerKarma * Lift));
    }

    public static bool TryParse(ReadOnlySpan<char> text, out Karma karma)
    {
        // Past 28 digits a decimal rounds, and would hide an amount that is too precise. Its parser also skips trailing NULs.
        const int ExactDigits = 28;
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        karma = Zero;
        if (text.Length > ExactDigits
            || text.EndsWith('\0')
            || !decimal.TryParse(text, Style, CultureInfo.InvariantCulture, out var value)
            || value.Scale > Decimals
            || Math.Abs(value) > (decimal)long.MaxValue / MicroPerKarma)
        {
            return false;
        }

        karma = new((long)(value * MicroPerKarma));
        return true;
    }

    public static Karma Min(Karma left, Karma right) => left <= right ? left : right;

    public static Karma operator +(Karma left, Karma right) => new(checked(left.Micro + right.Micro));

    public static Karma operator -(Karma left, Karma right) => new(checked(left.Micro - right.Micro));

    public static Karma operator -(Karma amount) => new(checked(-amount.Micro));

    public static Karma operator *(Karma amount, long times) => new(checked(amount.Micro * times));

    /// <summary>One of so many equal shares, rounded toward zero.</summary>
    public static Karma operator /(Karma amount, long shares) => new(amount.Micro / shares);

    public static bool operator <(Karma left, Karma right) => left.Micro < right.Micro;

    public static bool operator >(Karma left, Karma right) => left.Micro > right.Micro;

    public static bool operator <=(Karma left, Karma right) => left.Micro <= right.Micro;

    public static bool operator >=(Karma left, Karma right) => left.Micro >= right.Micro;

    public int CompareTo(Karma other) => Micro.CompareTo(other.Micro);

    /// <summary>For learning and plots only: a double never holds a balance, bid, price or payment.</summary>
    public double ToDouble() => (double)Micro / MicroPerKarma;

    /// <summary>Writes the amount with six decimals as UTF-8, and returns its length.</summary>
    public int Write(Span<byte> utf8)
    {
        var (whole, fraction) = Math.DivRem(Micro, MicroPerKarma);
        var length = 0;
        if (Micro < 0) utf8[length++] = (byte)'-';
        Math.Abs(whole).TryFormat(utf8[length..], out var digits, provider: CultureInfo.InvariantCulture);
        length += digits;

        // The leading 1 pads the fraction with zeros, and then gives its place to the point.
        (MicroPerKarma + Math.Abs(fraction)).TryFormat(utf8[length..], out digits, provider: CultureInfo.InvariantCulture);
        utf8[length] = (byte)'.';
        return length + digits;
    }

    /// <summary>The amount as people read it, with up to two decimals unless that would hide it.</summary>
    public string ToShortString() =>
        ((decimal)Micro / MicroPerKarma).ToString(Micro is > -10_000 and < 10_000 ? "0.######" : "#,0.##", CultureInfo.InvariantCulture);

    public override string ToString()
    {
        Span<byte> utf8 = stackalloc byte[MaxLength];
        return System.Text.Encoding.ASCII.GetString(utf8[..Write(utf8)]);
    }
}
