namespace KarmaLane.Rig;

/// <summary>The build that users run. It is published afresh, unless KARMALANE_PROGRAM names one.</summary>
public static class Published
{
    private static readonly Lazy<Task<string>> Build = new(Publish);

    public static Task<string> Program() => Build.Value;

    private static async Task<string> Publish()
    {
        if (Environment.GetEnvironmentVariable("KARMALANE_PROGRAM") is { Length: > 0 }) return Running.KarmaLane;

        var (project, output) = ($"{Checkout.Root}/src/KarmaLane.Cli", Path.Join(AppContext.BaseDirectory, "published"));

        // A build server that lived on would hold the output open, and the wait for it would never end.
        var exit = await Executable.Run(
            "dotnet", null, "publish", project, "-c", "Release", "-o", output, "-v", "quiet", "--disable-build-servers");
        Assert.True(exit.Code == 0, $"dotnet publish failed: {exit.Output}{exit.Error}");
        return Path.Join(output, "karmalane");
    }
}
