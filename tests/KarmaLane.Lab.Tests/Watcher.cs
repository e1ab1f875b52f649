namespace KarmaLane.Lab.Tests;

/// <summary>Hears of progress at once, where <see cref="Progress{T}"/> would queue it.</summary>
internal sealed class Watcher(Action<double> hear) : IProgress<double>
{
    public void Report(double value) => hear(value);
}
