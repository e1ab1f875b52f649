namespace KarmaLane.Lab.Reports;

/// <param name="Summary">The outcome in a few lines, for a terminal.</param>
/// <param name="Files">Each file's text, by its name.</param>
public sealed record Report(IReadOnlyList<string> Summary, IReadOnlyDictionary<string, string> Files)
{
    public const string PageName = "report.html";
}
