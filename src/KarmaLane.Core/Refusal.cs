namespace KarmaLane.Core;

public enum RefusalCode
{
    InvalidRequest,
    Unauthenticated,
    Forbidden,
    NotFound,
    DayClosed,
    DayNotOpen,
    Conflict,
    TooLarge,
    RateLimited,
    InsufficientKarma,
    IdempotencyConflict,
    Unavailable,
}

/// <summary>An expected "no". The message gives the place, the cause and the way out.</summary>
public sealed record Refusal(RefusalCode Code, string Message, string? Field = null)
{
    /// <summary>How many of a file's bad rows the message spells out.</summary>
    public const int SpelledRows = 5;

    /// <summary>The bad rows, when a file was refused.</summary>
    public IReadOnlyList<RowProblem>? Rows { get; init; }

    public static Refusal Invalid(string field, string cause) => new(RefusalCode.InvalidRequest, $"\"{field}\" {cause}.", field);

    public static Refusal NotFound(string message) => new(RefusalCode.NotFound, message);

    public static Refusal Conflict(string message, string? field = null) => new(RefusalCode.Conflict, message, field);

    public static Refusal TooLarge(string message) => new(RefusalCode.TooLarge, message);

    /// <param name="total">How many problems there are, of which <paramref name="problems"/> may be only the first.</param>
    public static Refusal BadRows(IReadOnlyList<RowProblem> problems, int total)
    {
        var rest = total > SpelledRows ? $" There are {total - SpelledRows} more problems." : "";
        return new(RefusalCode.InvalidRequest, $"{string.Join(' ', problems.Take(SpelledRows))}{rest} Nothing was imported.") { Rows = problems };
    }
}

/// <param name="Row">The row as a spreadsheet numbers it.</param>
public sealed record RowProblem(int Row, string Column, string Cause)
{
    public override string ToString() => $"Row {Row}, column \"{Column}\": {Cause}.";
}
