namespace KarmaLane.Web.Pages.Staff.Setup;

/// <summary>Warnings and refusals name fields as a scheme file does. This names them as the form does.</summary>
internal static class FormWords
{
    private static readonly (string InFile, string OnForm)[] Phrases =
    [
        ("set \"dayBefore\" to true", "set “Falls on” to “Day before”"),
        ("\"redistribution.to\"", "“Dividend goes to”"),
        ("\"redistribution.ceiling\"", "“Ceiling”"),
        ("\"redistribution.seasonDays\"", "“Days in a season”"),
        ("\"endowment\"", "“Endowment”"),
        ("its \"id\"", "its “Auction id”"),
        ("its \"name\"", "its “Shown as”"),
        ("\"from\"", "“From”"),
        ("its \"to\"", "its “To”"),
    ];

    public static string OnForm(this string text) =>
        Phrases.Aggregate(text, (sofar, phrase) => sofar.Replace(phrase.InFile, phrase.OnForm, StringComparison.Ordinal));

    /// <summary>The field that a message starts with stays as it is, since the form finds it by that.</summary>
    public static Refusal? OnForm(this Refusal? refusal)
    {
        if (refusal is null) return null;
        var start = refusal.Message.StartsWith($"\"{refusal.Field}\"", StringComparison.Ordinal) ? $"\"{refusal.Field}\"" : "";
        return refusal with { Message = start + refusal.Message[start.Length..].OnForm() };
    }
}
