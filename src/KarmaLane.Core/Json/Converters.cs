using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using NodaTime;
using NodaTime.Text;

namespace KarmaLane.Core.Json;

/// <summary>A value written as one piece of text. A JSON number is read as its digits, never through a double.</summary>
public abstract class TextConverter<T>(string expected) : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var text = reader.TokenType switch
        {
            JsonTokenType.String or JsonTokenType.PropertyName => reader.GetString(),
            JsonTokenType.Number => Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan),
            _ => null,
        };
        return text is not null && TryParse(text, out var value) ? value : throw new BadValueException(expected);
    }

    public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Read(ref reader, typeToConvert, options);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(Format(value));

    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WritePropertyName(Format(value));

    protected abstract bool TryParse(string text, out T value);

    protected abstract string Format(T value);
}

/// <summary>An enum as a lower-case word, read in any case. Numbers and combinations are refused.</summary>
public sealed class WordConverter<T>() : TextConverter<T>($"one of {string.Join(", ", Words.All<T>())}")
    where T : struct, Enum
{
    protected override bool TryParse(string text, out T value) => Words.TryParse(text, out value);

    protected override string Format(T value) => value.ToWord();
}

internal sealed class KarmaConverter() : TextConverter<Karma>(Karma.Expected)
{
    protected override bool TryParse(string text, out Karma value) => Karma.TryParse(text, out value);

    protected override string Format(Karma value) => value.ToString();
}

internal sealed class UrgencyConverter() : TextConverter<Urgency>(Urgency.Expected)
{
    public override void Write(Utf8JsonWriter writer, Urgency value, JsonSerializerOptions options) => writer.WriteNumberValue(value.Value);

    protected override bool TryParse(string text, out Urgency value) => Urgency.TryParse(text, out value);

    protected override string Format(Urgency value) => value.Value.ToString(System.Globalization.CultureInfo.InvariantCulture);
}

internal sealed class DateConverter() : TextConverter<LocalDate>(Calendar.ExpectedDate)
{
    protected override bool TryParse(string text, out LocalDate value) => Calendar.TryParseDate(text, out value);

    protected override string Format(LocalDate value) => value.ToIso();
}

internal sealed class TimeConverter() : TextConverter<LocalTime>("a time of day such as 07:30")
{
    private static readonly LocalTimePattern Minutes = LocalTimePattern.CreateWithInvariantCulture("H:mm");
    private static readonly LocalTimePattern Seconds = LocalTimePattern.CreateWithInvariantCulture("H:mm:ss");

    protected override bool TryParse(string text, out LocalTime value) =>
        Minutes.Parse(text == "24:00" ? "0:00" : text).TryGetValue(default, out value) || Seconds.Parse(text).TryGetValue(default, out value);

    protected override string Format(LocalTime value) =>
        (value.Second == 0 ? LocalTimePattern.HourMinuteIso : LocalTimePattern.GeneralIso).Format(value);
}

internal sealed class InstantConverter() : TextConverter<Instant>("an instant such as 2027-03-01T11:00:00Z")
{
    protected override bool TryParse(string text, out Instant value) => InstantPattern.ExtendedIso.Parse(text).TryGetValue(default, out value);

    protected override string Format(Instant value) => InstantPattern.ExtendedIso.Format(value);
}

internal sealed class TimeZoneConverter() : TextConverter<DateTimeZone>("an IANA time zone such as America/Chicago")
{
    protected override bool TryParse(string text, out DateTimeZone value)
    {
        var id = DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase));
        value = id is null ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[id];
        return id is not null;
    }

    protected override string Format(DateTimeZone value) => value.Id;
}
