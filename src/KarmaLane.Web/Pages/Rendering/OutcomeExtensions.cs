namespace KarmaLane.Web.Pages.Rendering;

internal static class OutcomeExtensions
{
    /// <summary>For what a page can do without. Any other refusal still ends the page.</summary>
    public static T? OrNull<T>(this Outcome<T> outcome)
        where T : class => outcome.Refusal?.Code == RefusalCode.NotFound ? null : outcome.Value;
}
