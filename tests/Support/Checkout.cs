namespace KarmaLane.Tests;

internal static class Checkout
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A public data file or vector, which belongs to others and so is not in this repository.</summary>
    public static string PublicFile(string name)
    {
        var folder = Environment.GetEnvironmentVariable("KARMALANE_PUBLIC_FILES") ?? Path.Combine(Root, "..", "shared");
        var path = Path.GetFullPath(Path.Combine(folder, name));
        Assert.SkipUnless(Path.Exists(path), $"The public file {name} is absent. Set KARMALANE_PUBLIC_FILES to its folder.");
        return path;
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "KarmaLane.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
