using System.Text.RegularExpressions;
using KarmaLane.Core;

namespace KarmaLane.Files.Calendars;

/// <summary>Public calendars mix days off with days on which people drive to work as usual. This names the likely ones.</summary>
internal sealed partial class DoubtfulHolidays
{
    private const int Named = 10;

    private readonly List<string> _observances = [];
    private readonly List<string> _regional = [];

    public void Consider(string name, EventWording wording)
    {
        // Only a description's first words class the event. The rest is prose, which may speak of observances on any holiday.
        var labels = $"{wording.Summary}\n{wording.Categories}\n{FirstWords().Match(wording.Description).Value}";
        if (Observance().IsMatch(labels) || WorkingDay().IsMatch(wording.Summary)) _observances.Add(name);
        else if (Regional().IsMatch(labels)) _regional.Add(name);
    }

    public IEnumerable<string> Warnings()
    {
        if (_observances.Count > 0) yield return Warning("look like observances, not days off", _observances);
        if (_regional.Count > 0) yield return Warning("look like holidays of some regions only", _regional);
    }

    private static string Warning(string doubt, List<string> events)
    {
        var names = events.Distinct().ToList();
        var more = names.Count > Named ? $" and {names.Count - Named:N0} more" : "";
        return $"These events {doubt}, but close the lanes too: {string.Join(", ", names.Take(Named).Select(Text.Quote))}{more}. "
            + "Choose events with \"only\" or \"except\".";
    }

    [GeneratedRegex(@"^.{0,60}?(?= [-–] |[.\n]|$)")]
    private static partial Regex FirstWords();

    [GeneratedRegex(@"observance|not a (day off|(public |bank )?holiday)|Gedenktag|kein Feiertag", RegexOptions.IgnoreCase)]
    private static partial Regex Observance();

    // Some calendars class nothing, and list these all the same.
    [GeneratedRegex(@"(Valentine|Mother|Father)'?s'? Day|Halloween|Daylight Saving|Advent Sunday", RegexOptions.IgnoreCase)]
    private static partial Regex WorkingDay();

    [GeneratedRegex("(state|regional|local) holiday|public holiday in|Feiertag in", RegexOptions.IgnoreCase)]
    private static partial Regex Regional();
}
