namespace KarmaLane.Architecture.Tests;

internal static class Violations
{
    /// <summary>Lists them all in full, where <c>Assert.Empty</c> would cut them short.</summary>
    public static void AssertNone(IEnumerable<string> violations)
    {
        var found = violations.Distinct().ToList();
        Assert.True(found.Count == 0, string.Join('\n', found));
    }
}
