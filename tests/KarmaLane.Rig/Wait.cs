using System.Diagnostics;

namespace KarmaLane.Rig;

public static class Wait
{
    /// <summary>Far longer than anything should take, even on a busy machine.</summary>
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(3);

    /// <summary>For work whose size the caller chooses, such as a benchmark's.</summary>
    public static TimeSpan LongLimit { get; } = TimeSpan.FromMinutes(20);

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
