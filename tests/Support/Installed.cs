namespace KarmaLane.Tests;

/// <summary>Programs that a test needs. Where one is missing the test is skipped, except in CI, where it fails.</summary>
internal static class Installed
{
    public static string Program(string name) => Require(Find(name), $"{name} is not installed.");

    /// <summary>Looks in /usr/sbin too, which holds servers and is not on every user's path.</summary>
    public static string? Find(params string[] names) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Append("/usr/sbin").SelectMany(_ => names, Path.Combine).FirstOrDefault(File.Exists);

    public static string Require(string? path, string absence)
    {
        Assert.SkipWhen(!File.Exists(path) && !Ci.IsRunning, absence);
        Assert.True(File.Exists(path), absence);
        return path;
    }
}
