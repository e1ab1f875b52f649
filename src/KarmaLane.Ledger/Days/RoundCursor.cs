using System.Globalization;
using Calendar = KarmaLane.Core.Schemes.Calendar;

namespace KarmaLane.Ledger.Days;

/// <summary>A round as the cursor of a page or of the events: its date, a full stop, and its place in the day.</summary>
public static class RoundCursor
{
    public static string ToCursor(this DayRound round) => $"{round.Date.ToIso()}.{round.Index}";

    /// <param name="bareIndex">The round that a date alone stands for.</param>
    public static DayRound? Parse(string? text, int bareIndex)
    {
        var parts = (text ?? "").Split('.', 2);
        if (!Calendar.TryParseDate(parts[0], out var date)) return null;
        if (parts is [_]) return new DayRound(date, bareIndex);
        return int.TryParse(parts[1], NumberStyles.None, null, out var index) ? new DayRound(date, index) : null;
    }
}
