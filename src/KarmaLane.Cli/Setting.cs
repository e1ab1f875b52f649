using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace KarmaLane.Cli;

/// <summary>An option that is also a variable: <c>--rate-limit</c> is <c>KARMALANE_RATE_LIMIT</c>. The option wins.</summary>
internal sealed class Setting : Option<string>
{
    private readonly string _variable;

    public Setting(string name, string value, string description)
        : base(name)
    {
        _variable = "KARMALANE_" + name[2..].Replace('-', '_').ToUpperInvariant();
        (HelpName, Description) = (value, $"{description} [{_variable}]");
    }

    public delegate bool Parser<T>(string text, [MaybeNullWhen(false)] out T value);

    public string? Read(ParseResult parsed) => (parsed.GetValue(this) ?? Environment.GetEnvironmentVariable(_variable)) is { Length: > 0 } text ? text : null;

    public string Require(ParseResult parsed) => Read(parsed) ?? throw new UsageException($"{Name} is required, or the variable {_variable}.");

    public T Read<T>(ParseResult parsed, T otherwise, Parser<T> parse, string expected) =>
        Read(parsed) is not { } text ? otherwise : parse(text, out var value) ? value : throw Wrong(expected);

    public int? ReadNumber(ParseResult parsed, int most, string? expected = null) => Read(parsed) is not { } text
        ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= most
            ? number
            : throw Wrong(expected ?? $"a whole number from 1 to {most}");

    public bool ReadSwitch(ParseResult parsed, string off, string on) => Read(parsed) is { } text
        && !text.Equals(off, StringComparison.OrdinalIgnoreCase)
        && (text.Equals(on, StringComparison.OrdinalIgnoreCase) ? true : throw Wrong($"{off} or {on}"));

    public UsageException Wrong(string expected) => new($"{Name} (or {_variable}) must be {expected}.");
}
