namespace KarmaLane.Web.Pages.Commute;

/// <summary>An urgency, as an answer to "How much does being on time matter?"</summary>
internal sealed record UrgencyChoice(string Answer, Urgency Urgency)
{
    public static IReadOnlyList<UrgencyChoice> All { get; } =
        [new("Hardly at all", new(0.1)), new("A little", new(0.3)), new("Somewhat", new(0.5)), new("A lot", new(0.8)), new("I can't be late", new(1))];

    public static Urgency Usual { get; } = new(0.5);

    /// <summary>The answers as a field's options, with the chosen urgency among them.</summary>
    public static IEnumerable<(string Value, string Text)> Options(Urgency chosen) =>
        All.Union([Of(chosen)]).OrderBy(each => each.Urgency.Value).Select(each => ($"{each.Urgency.Value}", each.Answer));

    /// <summary>A plan from a roster or an app may have an urgency between the answers, which must not be lost.</summary>
    public static UrgencyChoice Of(Urgency urgency) =>
        All.FirstOrDefault(need => need.Urgency == urgency) ?? new($"{urgency.Value * 10:0.#} out of 10", urgency);
}
