namespace KarmaLane.Benchmarks.Service;

/// <summary>Everything measured at one size. Times are in seconds.</summary>
internal sealed record CityFigures(
    int Commuters, Throughput Health, Throughput Recommendations, Throughput Bids, Throughput AfterSettlement, Throughput Reloading,
    double Floor, double Close, double CloseByPlan, double Verify, double BytesPerGrain, double BytesPerDay);

/// <summary>Measures one size of city, on a node of its own. Each time and rate is the median of three rounds.</summary>
internal sealed class CityRun(LiveCity city, LiveCity neighbour, Scratch data)
{
    private const int Rounds = 3;
    private const int LoadSeconds = 4;
    private const int FirstSeconds = 3;

    private readonly Load _load = new(city, data);
    private readonly List<double> _neighbourWaits = [];

    public static async Task<CityFigures> Measure(int commuters)
    {
        using var data = new Scratch();
        await using var node = await LiveNode.Start(data);
        var neighbour = await WarmUp(node, data);
        var city = await LiveCity.Create(node, "city", commuters);
        await city.Import(city.Roster(plans: false));
        return await new CityRun(city, neighbour, data).Measure();
    }

    /// <summary>Runs every path in a small scheme until it is compiled.</summary>
    public static async Task<LiveCity> WarmUp(LiveNode node, Scratch data)
    {
        var small = await LiveCity.Create(node, "neighbour", 2_000);
        await small.Import(small.Roster(plans: true));
        for (var day = 0; day < 40; day++) await small.Close();
        var load = new Load(small, data);
        foreach (var kind in (Func<int, Task<Throughput>>[])[load.Health, load.Recommendations, load.Bids]) await kind(2 * LoadSeconds);
        return small;
    }

    private static Throughput Median(List<Throughput> rounds) => rounds.OrderBy(round => round.PerSecond).ElementAt(rounds.Count / 2);

    private async Task<CityFigures> Measure()
    {
        Console.WriteLine($"\n{city.Commuters:N0} commuters in {LiveCity.Auctions} auctions");
        var (memory, disk) = (Memory(), await city.Node.Disk());
        List<Throughput> health = [], recommendations = [], bids = [], afterSettlement = [], reloading = [];
        List<double> closes = [], closesByPlan = [], floors = [];
        var (bytesPerGrain, bytesPerDay, verify) = (0.0, 0.0, 0.0);
        for (var round = 0; round < Rounds; round++)
        {
            await city.BidAll();
            health.Add(await _load.Health(LoadSeconds));
            recommendations.Add(await _load.Recommendations(LoadSeconds));
            if (round == 0) bytesPerGrain = (Memory() - memory) / (double)city.Commuters;
            bids.Add(await _load.Bids(LoadSeconds));
            closes.Add(await CloseBesideNeighbour());
            afterSettlement.Add(await _load.Recommendations(FirstSeconds));
            await city.AwaitSelfCheck();
            if (round == 0) (bytesPerDay, verify) = ((await city.Node.Disk() - disk) / (double)city.Commuters, await Verify());
            floors.Add(await Floor());
            await city.OutdateGrains();
            reloading.Add(await _load.Recommendations(FirstSeconds));
            Console.WriteLine(
                $"  Round {round + 1}: a second, {health[^1].PerSecond:N0} health, {recommendations[^1].PerSecond:N0} recommendations, {bids[^1].PerSecond:N0} bids, "
                + $"{afterSettlement[^1].PerSecond:N0} just after, {reloading[^1].PerSecond:N0} reloading; close {closes[^1]:0.00} s, floor {floors[^1]:0.00} s");
        }

        await city.Import(city.Roster(plans: true));
        for (var round = 0; round < Rounds; round++)
        {
            closesByPlan.Add(await city.Close());
            await city.AwaitSelfCheck();
        }

        Console.WriteLine($"  Another scheme's recommendations during a close: latency {_neighbourWaits.Median():0.0} ms and {_neighbourWaits.Percentile(99):0.0} ms");
        return new CityFigures(
            city.Commuters, Median(health), Median(recommendations), Median(bids), Median(afterSettlement), Median(reloading),
            floors.Median(), closes.Median(), closesByPlan.Median(), verify, bytesPerGrain, bytesPerDay);
    }

    private async Task<double> CloseBesideNeighbour()
    {
        var closing = city.Close();
        while (!closing.IsCompleted)
        {
            var commuter = Random.Shared.Next(neighbour.Commuters) + 1;
            var path = $"/commuters/c{commuter}/recommendation?auction=a{LiveCity.FirstAuction}&urgency=0.5";
            _neighbourWaits.Add(1e3 * await Cost.SecondsFor(() => neighbour.App.Get(path).Ok()));
            await Task.WhenAny(closing, Task.Delay(20));
        }

        return await closing;
    }

    /// <summary>The whole command, on an export that holds everyone's joining and one day.</summary>
    private async Task<double> Verify()
    {
        await city.Export(data["export.zip"]);
        return (await city.Verify(data["export.zip"])).Seconds;
    }

    /// <summary>The least that a settlement could cost: one row for each commuter into a table with a two-column key.</summary>
    private async Task<double> Floor()
    {
        await city.Node.Sql("CREATE TABLE public.floor (day int, account int, amount bigint, balance bigint, PRIMARY KEY (day, account))");
        var seconds = await Cost.SecondsFor(() => city.Node.Sql($"INSERT INTO public.floor SELECT 1, n, n, n FROM generate_series(1, {city.Commuters}) n"));
        await city.Node.Sql("DROP TABLE public.floor");
        return seconds;
    }

    private long Memory() => city.Node.Process.Memory();
}
