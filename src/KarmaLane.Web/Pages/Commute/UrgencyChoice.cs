namespace KarmaLane.Web.Pages.Commute;

/// <summary>An urgency, as an answer to "How much does being on time matter?"</summary>
internal sealed record UrgencyChoice(Urgency Urgency)
{
    public static IReadOnlyList<UrgencyChoice> All { get; } =
        [new(new Urgency(0.1)), new(new Urgency(0.3)), new(new Urgency(0.5)), new(new Urgency(0.8)), new(new Urgency(1))];

    public static Urgency Usual { get; } = new(0.5);

    /// <summary>The answers as a field's options, with the chosen urgency among them.</summary>
    public static IEnumerable<(string Value, string Text)> Options(Urgency chosen, Language language) =>
        from each in All.Union([new(chosen)])
        orderby each.Urgency.Value
        select ($"{each.Urgency.Value}", each.AnswerIn(language));

    /// <summary>A plan from a roster or an app may have an urgency between the answers, which must not be lost.</summary>
    public string AnswerIn(Language language) => Urgency.Value switch
    {
        0.1 => language["Hardly at all"],
        0.3 => language["A little"],
        0.5 => language["Somewhat"],
        0.8 => language["A lot"],
        1 => language["I can't be late"],
        var other => language["{0:0.#} out of 10", other * 10],
    };
}
