namespace KarmaLane.Rig;

/// <summary>A folder of this repository with a package.json, installed in a copy under artifacts.</summary>
public sealed class NpmPackage(string npm, string folder)
{
    public string Folder => folder;

    /// <param name="source">Relative to the repository's root.</param>
    public static async Task<NpmPackage> Install(string npm, string source)
    {
        var folder = Path.Combine(Checkout.Root, "artifacts", "npm", Path.GetFileName(source));
        Directory.CreateDirectory(folder);
        foreach (var file in new DirectoryInfo(Path.Combine(Checkout.Root, source)).GetFiles())
        {
            file.CopyTo(Path.Combine(folder, file.Name), overwrite: true);
        }

        var package = new NpmPackage(npm, folder);
        await package.Run(["install", "--ignore-scripts", "--no-audit", "--no-fund", "--no-package-lock", "--prefer-offline"]);
        return package;
    }

    /// <summary>Runs npm in the copy, with the tools' telemetry and update checks off, and fails the test if it fails.</summary>
    /// <returns>Its standard output.</returns>
    public async Task<string> Run(string[] arguments, Dictionary<string, string>? variables = null)
    {
        Dictionary<string, string> environment = new(variables ?? [])
        {
            ["REDOCLY_TELEMETRY"] = "off",
            ["REDOCLY_SUPPRESS_UPDATE_NOTICE"] = "true",
        };
        using var command = new Running(npm, ["--prefix", folder, "--no-update-notifier", .. arguments], environment);
        Assert.True(await command.Exit(Wait.LongLimit) == 0, $"npm {string.Join(' ', arguments)} failed: {command.Output}");
        return command.StandardOutput;
    }
}
