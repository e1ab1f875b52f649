namespace KarmaLane.Rig.Sites;

/// <summary>A small scheme under the manual clock, with every day a service day. Days are numbered from 0, and commuters too.</summary>
public sealed record Scheme(string Name, int Commuters, string AppKey, string Folder)
{
    public const decimal Endowment = 100;

    public static IReadOnlyList<string> Auctions { get; } = ["am7", "am8"];

    public static IReadOnlyList<string> EveryDay { get; } = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public string Path => $"/v1/schemes/{Name}";

    public static string Date(int day) => $"{new DateOnly(2027, 3, 1).AddDays(day):O}";

    public static async Task<Scheme> Create(Site site, Node node, string name, int commuters = 8)
    {
        await node.Ask("PUT", $"/v1/schemes/{name}", new
        {
            timeZone = "UTC",
            clock = "manual",
            firstDay = Date(0),
            serviceDays = EveryDay,
            endowment = Endowment,
            auctions = Auctions.Select((id, index) => new { id, from = $"0{7 + index}:00", to = $"0{8 + index}:00", capacity = 2 }),
        });
        await node.Ask("POST", $"/v1/schemes/{name}/commuters/import", $"id\n{string.Join('\n', Enumerable.Range(0, commuters).Select(each => $"c{each}"))}\n");
        var key = await node.Ask("POST", "/v1/keys", new { role = "app", scheme = name });
        return new Scheme(name, commuters, key["token"]!, site.Folder);
    }

    public string BidPath(int day, int commuter) => $"{Path}/days/{Date(day)}/bids/c{commuter}";

    public string AdvicePath(int commuter) => $"{Path}/commuters/c{commuter}/recommendation?auction={Auctions[0]}&urgency=0.5";

    public string ClosePath(int day) => $"{Path}/days/{Date(day)}/close";

    /// <summary>Commuter n bids n + 1 karma for the first lane. Of eight, two win and pay 6, and all gain 1.5.</summary>
    public Task BidAll(Node node, int day) => Task.WhenAll(Enumerable.Range(0, Commuters).Select(
        commuter => node.Ask("PUT", BidPath(day, commuter), new { auction = Auctions[0], amount = commuter + 1 }, AppKey)));

    /// <summary>Closes a day of <see cref="BidAll"/>, and checks that all eight bids counted.</summary>
    public async Task Settle(Node node, int day)
    {
        var settled = await node.Ask("POST", ClosePath(day));
        Assert.Equal(("12.000000", "8", "1.500000"), (settled["paid"], settled["recipients"], settled["dividend"]));
    }

    /// <summary>Runs <c>audit verify</c> on a fresh export, with the key and the checkpoint of the audit before.</summary>
    public async Task Audit(Node node)
    {
        var (export, key, checkpoint) = ($"{Folder}/{Name}.zip", $"{Folder}/{Name}.vkey", $"{Folder}/{Name}.checkpoint");
        if (!File.Exists(key)) await Save("key", key);
        if (!File.Exists(checkpoint)) await Save("checkpoint", checkpoint);
        await Save("checkpoint", $"{checkpoint}.next");
        await Save("export", export);
        await Running.Command(0, "audit", "verify", export, "--key", key, "--since", checkpoint);
        File.Move($"{checkpoint}.next", checkpoint, overwrite: true);

        async Task Save(string what, string file) =>
            await File.WriteAllBytesAsync(file, (await node.Ask("GET", $"{Path}/audit/{what}")).Bytes);
    }
}
