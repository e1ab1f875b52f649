namespace KarmaLane.Tests;

/// <summary>Tests that take minutes run on request.</summary>
internal static class LongRun
{
    public static void SkipUnlessRequested() =>
        Assert.SkipUnless(Environment.GetEnvironmentVariable("KARMALANE_LONG") == "1", "This only runs with KARMALANE_LONG=1.");
}
