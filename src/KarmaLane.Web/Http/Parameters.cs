using System.Globalization;
using Calendar = KarmaLane.Core.Schemes.Calendar;

namespace KarmaLane.Web.Http;

/// <summary>The date in a route. A bad one is refused with its own message, before the endpoint runs.</summary>
internal readonly record struct RouteDate(LocalDate Value)
{
    public static implicit operator LocalDate(RouteDate date) => date.Value;

    public static bool TryParse(string? text, out RouteDate date)
    {
        date = new(Calendar.TryParseDate(text, out var value) ? value : throw new RefusedException(Refusal.Invalid("date", $"must be {Calendar.ExpectedDate}")));
        return true;
    }

    public override string ToString() => Value.ToIso();
}

/// <summary>Reads <c>?limit=</c> and <c>?after=</c>.</summary>
internal static class Paging
{
    private const int DefaultLimit = 1_000;

    private static RefusedException BadCursor => new(Refusal.Invalid("after", "must be the \"next\" of an earlier page"));

    public static int Limit(int? limit) => limit is null or (>= 1 and <= Limits.Page)
        ? limit ?? DefaultLimit
        : throw new RefusedException(Refusal.Invalid("limit", $"must be from 1 to {Limits.Page}"));

    public static T? After<T>(string? after)
        where T : struct, IParsable<T> =>
        string.IsNullOrEmpty(after) ? null : T.TryParse(after, CultureInfo.InvariantCulture, out var cursor) ? cursor : throw BadCursor;

    /// <summary>A date alone means after all of its rounds.</summary>
    public static DayRound? AfterRound(string? after) =>
        string.IsNullOrEmpty(after) ? null : RoundCursor.Parse(after, bareIndex: Limits.Rounds) ?? throw BadCursor;
}
