using Spectre.Console;

namespace KarmaLane.Cli;

internal static class ProgressBar
{
    /// <summary>Shows the share done, from 0 to 1: a bar on a terminal, and a few lines in a log.</summary>
    public static Task<T> Show<T>(string title, Func<IProgress<double>, Task<T>> work) => AnsiConsole.Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .StartAsync(context => work(context.AddTask(Markup.Escape(title), maxValue: 1)));
}
