namespace KarmaLane.Architecture.Tests;

public sealed class LayerTests
{
    private static readonly Dictionary<string, string[]> DirectlyBelow = new()
    {
        ["Cli"] = ["Web", "Lab"],
        ["Web"] = ["Grains"],
        ["Grains"] = ["Road"],
        ["Road"] = ["People", "Files"],
        ["People"] = ["Ledger"],
        ["Ledger"] = ["Storage"],
        ["Storage"] = ["Audit"],
        ["Audit"] = ["Core"],
        ["Files"] = ["Core"],
        ["Lab"] = ["Core"],
        ["Core"] = [],
    };

    public static TheoryData<string> Projects => [.. DirectlyBelow.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_those_below_it(string project) =>
        Violations.AssertNone(new Project(project).UsedProjects.Except(Below(project)).Select(used => $"{project} uses {used}"));

    private static IEnumerable<string> Below(string project) =>
        DirectlyBelow[project].SelectMany(lower => Below(lower).Append(lower));
}
