using System.Globalization;
using System.Text.Json.Serialization;
using KarmaLane.Core.Json;

namespace KarmaLane.Core.Pacing;

/// <summary>How much being on time matters today, from 0 to 1: the paper's valuation v.</summary>
[JsonConverter(typeof(UrgencyConverter))]
public readonly record struct Urgency
{
    public const string Expected = "a number from 0 to 1";

    public Urgency(double value) => Value = value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value));

    public double Value { get; }

    public static bool TryParse(string? text, out Urgency urgency)
    {
        var valid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value is >= 0 and <= 1;
        urgency = valid ? new Urgency(Math.Abs(value)) : default;
        return valid;
    }
}
