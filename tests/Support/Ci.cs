namespace KarmaLane.Tests;

internal static class Ci
{
    public static bool IsRunning => Environment.GetEnvironmentVariable("CI") is "true" or "1";
}
