using System.Diagnostics;

namespace KarmaLane.Cluster.Tests.Rig;

internal static class Wait
{
    /// <summary>Far longer than anything should take, even on a busy machine.</summary>
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(3);

    public static Task Until(string what, Func<bool> holds) => Until(what, () => Task.FromResult(holds()));

    public static async Task Until(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        while (!await holds())
        {
            if (waited.Elapsed > Limit) Assert.Fail($"Gave up waiting until {what}.");
            await Task.Delay(100);
        }
    }
}
