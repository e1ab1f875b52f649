using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Core.Json;

/// <summary>The one JSON dialect of the API, the log and scheme files: camel case, strict about what it does not know.</summary>
public static partial class KarmaJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.PropertyNameCaseInsensitive = false;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.AllowDuplicateProperties = false;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.MaxDepth = 32;
        JsonConverter[] converters =
        [
            new DateConverter(), new TimeConverter(), new InstantConverter(), new TimeZoneConverter(),
            new WordConverter<Clock>(), new WordConverter<Weekday>(), new WordConverter<Recipients>(), new WordConverter<Strategy>(),
        ];
        foreach (var converter in converters) options.Converters.Add(converter);
        return options;
    }

    /// <summary>Says what is wrong with a document in its author's terms, not the serializer's.</summary>
    public static Refusal Explain(JsonException error)
    {
        var field = error.Path?.TrimStart('$', '.') ?? "";
        var (message, cause) = (error.Message, error.InnerException?.Message ?? "");
        return error switch
        {
            BadValueException bad when field.Length > 0 => Refusal.Invalid(field, $"must be {bad.Expected}"),
            _ when message.Contains("could not be mapped", StringComparison.Ordinal) => Refusal.Invalid(field, "is not a known field"),
            _ when message.Contains("Duplicate", StringComparison.Ordinal) => Refusal.Invalid(field, "is given twice"),
            _ when Missing().Match(message) is { Success: true } missing =>
                Refusal.Invalid($"{field}.{missing.Groups[1].Value}".TrimStart('.'), "is required"),
            { InnerException: JsonException } => new(
                RefusalCode.InvalidRequest,
                $"The JSON is malformed at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}{(field.Length > 0 ? $", near \"{field}\"" : "")}."),
            _ when field.Length == 0 => new(RefusalCode.InvalidRequest, "The JSON must be one object."),
            _ when message.Contains("null", StringComparison.Ordinal) && error.InnerException is null => Refusal.Invalid(field, "cannot be null"),
            _ when cause.EndsWith("as a number.", StringComparison.Ordinal) => Refusal.Invalid(field, "must be a number, with no quotes"),
            _ when cause.EndsWith("Int32.", StringComparison.Ordinal) =>
                Refusal.Invalid(field, "must be a whole number of at most nine digits, with no decimal point"),
            _ => Refusal.Invalid(field, "has a value of the wrong kind or size"),
        };
    }

    [GeneratedRegex(@"missing required properties[^:]*: '?(\w+)")]
    private static partial Regex Missing();
}

internal sealed class BadValueException(string expected) : JsonException($"Expected {expected}.")
{
    public string Expected { get; } = expected;
}
