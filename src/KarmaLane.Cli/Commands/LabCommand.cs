using KarmaLane.Lab.Reports;

namespace KarmaLane.Cli.Commands;

/// <summary>What the commands paper and simulate share.</summary>
internal static class LabCommand
{
    public static Option<int> Number(string name, string description, int usual) =>
        new(name) { Description = description, HelpName = "N", DefaultValueFactory = _ => usual };

    public static Option<int> Seed() =>
        Number("--seed", "The same seed gives the same numbers, on any number of cores.", 1).Within(int.MinValue, int.MaxValue);

    public static Option<string> Out(string description) => new("--out") { Description = description, HelpName = "DIR", Required = true };

    public static async Task Write(string folder, string title, Func<IProgress<double>, Report> run)
    {
        CheckWritable(folder);
        var report = await ProgressBar.Show(title, progress => Task.Run(() => run(progress)));
        foreach (var (name, text) in report.Files) await File.WriteAllTextAsync(Path.Combine(folder, name), text);
        foreach (var line in report.Summary) Console.WriteLine(line);
        Console.WriteLine($"The report is {Path.GetFullPath(Path.Combine(folder, Report.PageName))}");
    }

    // Found out now, and not after minutes of work.
    private static void CheckWritable(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CommandException($"--out must be a folder that can be written to. {error.Message}");
        }
    }
}
