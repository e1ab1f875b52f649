namespace KarmaLane.People.Languages;

/// <param name="Plurals">A pattern for each plural form but the last. The first that matches a count's digits is taken.</param>
/// <param name="Weekdays">From Monday.</param>
/// <param name="Dates">A .NET date pattern for each style.</param>
/// <param name="Texts">Each translation, under its English.</param>
internal sealed record LanguageFile(
    string Name, string DecimalSeparator, string GroupSeparator, string[] Plurals,
    string[] Weekdays, string[] ShortWeekdays, string[] Months, string[] ShortMonths,
    Dictionary<string, string> Dates, Dictionary<string, string> Texts);
