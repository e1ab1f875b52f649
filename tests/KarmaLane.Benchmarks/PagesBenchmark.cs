namespace KarmaLane.Benchmarks;

/// <summary>Times each console page with 1,000 commuters and with 100,000. Each city has a node and a database of its own.</summary>
internal static class PagesBenchmark
{
    private const int Days = 5;
    private const int WarmUps = 10;
    private const int Samples = 41;

    private static readonly string[] Pages =
    [
        "", "/history", "/days/{settled}", "/days/{open}/close", "/days/{settled}/auctions/a10/refund", "/capacity", "/calendar", "/rules", "/passages",
        "/activity", "/roster", "/enrol", "/commuters", "/commuters?q=c5", "/commuters?q=Commuter", "/commuters?q=KL-0", "/commuters?q=nobody",
        "/commuters/c500", "/commuters/c500/details", "/commuters/c500/adjust", "/commuters/c500/leave", "/../audit", "/../../../console",
        "/../../../console/keys", "/../../../console/new",
    ];

    /// <summary>These keep a figure for a while, so their first visit after a settlement is timed too.</summary>
    private static readonly string[] Cached = ["", "/history"];

    public static async Task Run()
    {
        using Scratch smallData = new(), largeData = new();
        await using LiveNode smallNode = await LiveNode.Start(smallData), largeNode = await LiveNode.Start(largeData);
        var (small, large) = (await Build(smallNode, 1_000), await Build(largeNode, 100_000));

        Console.WriteLine($"Median milliseconds of {Samples} visits, with 1,000 and with 100,000 commuters");
        var worst = 0.0;
        foreach (var page in Pages)
        {
            // The two take turns, so that whatever else the machine is doing slows both alike.
            List<(double Small, double Large)> times = [];
            for (var visit = 0; visit < WarmUps + Samples; visit++) times.Add((await small.Time(page), await large.Time(page)));
            worst = Math.Max(worst, Report(new Uri($"http://node/schemes/city/console{page}").PathAndQuery, times[WarmUps..]));
        }

        Console.WriteLine($"The worst page takes {worst:0.00} times as long.\n\nThe first visit after a settlement, median of {Days - 1}");
        foreach (var page in Cached) Report($"/schemes/city/console{page}", [.. small.FirstVisits[page].Zip(large.FirstVisits[page]).Skip(1)]);
    }

    private static double Report(string page, List<(double Small, double Large)> times)
    {
        var (small, large) = (times.Select(time => time.Small).Median(), times.Select(time => time.Large).Median());
        Console.WriteLine($"{small,8:0.0} {large,8:0.0} {large / small,6:0.00}  {Uri.UnescapeDataString(page)}");
        return large / small;
    }

    /// <summary>Everyone has a plan, which has bid on each settled day, and a bid of their own on the open one.</summary>
    private static async Task<Site> Build(LiveNode node, int commuters)
    {
        var city = await LiveCity.Create(node, "city", commuters);
        await city.Import(city.Roster(plans: true));
        var site = await Site.SignIn(node);
        for (var day = 0; day < Days; day++)
        {
            site.Settled = await city.OpenDay();
            await city.Close();
            await city.AwaitSelfCheck();
            foreach (var page in Cached) site.FirstVisits[page].Add(await site.Time(page));
        }

        await city.BidAll();
        site.Open = await city.OpenDay();
        return site;
    }

    private sealed record Site(HttpClient Browser)
    {
        public string Settled { get; set; } = "";

        public string Open { get; set; } = "";

        public Dictionary<string, List<double>> FirstVisits { get; } = Cached.ToDictionary(page => page, _ => new List<double>());

        public static async Task<Site> SignIn(LiveNode node)
        {
            var browser = new HttpClient { BaseAddress = new Uri(node.Url) };
            var token = (await browser.GetStringAsync("/sign-in")).Split("name=\"antiforgery\" value=\"")[1].Split('"')[0];
            using var form = new FormUrlEncodedContent([new("antiforgery", token), new("key", node.Admin.Token)]);
            await browser.PostAsync("/sign-in", form);
            return new Site(browser);
        }

        public async Task<double> Time(string page) =>
            1e3 * await Cost.SecondsFor(() => Browser.GetStringAsync($"/schemes/city/console{page.Replace("{settled}", Settled).Replace("{open}", Open)}"));
    }
}
