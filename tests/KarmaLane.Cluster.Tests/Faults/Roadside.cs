namespace KarmaLane.Cluster.Tests.Faults;

/// <summary>A camera that asks every node about a winner and a loser, on each day that its own scheme has settled.</summary>
internal sealed class Roadside(Site site, Scheme scheme, string key)
{
    private static readonly Dictionary<string, bool> MayPass = new() { ["WIN-7"] = true, ["LOSE-0"] = false };

    private int _daysSettled;

    public static async Task<Roadside> Create(Site site, Node node)
    {
        var scheme = await Scheme.Create(site, node, "roadside");
        await node.Ask("POST", $"{scheme.Path}/commuters/import", "id,plate\nc0,LOSE-0\nc7,WIN-7\n");
        var key = await node.Ask("POST", "/v1/keys", new { role = "roadside", scheme = scheme.Name });
        return new Roadside(site, scheme, key["token"]!);
    }

    /// <summary>Until that work ends a node may fail to answer, but it may never answer wrongly.</summary>
    public async Task AskDuring(Task work)
    {
        while (!work.IsCompleted)
        {
            foreach (var (node, path, mayPass) in Questions())
            {
                var reply = await node.Send("GET", path, key: key);
                if (!reply.IsUnknown) Check(node, path, mayPass, reply);
            }

            await Task.Delay(200);
        }
    }

    /// <summary>Settles one more day, after which every node must answer for every day.</summary>
    public async Task SettleAndCheck(Node settler)
    {
        await scheme.BidAll(settler, _daysSettled);
        await scheme.Settle(settler, _daysSettled++);
        foreach (var (node, path, mayPass) in Questions()) Check(node, path, mayPass, await node.Ask("GET", path, key: key));
    }

    private static void Check(Node node, string path, bool mayPass, Reply reply) =>
        Assert.True(reply.Status == 200 && (bool)reply.Json["allowed"]! == mayPass, $"Node {node.Port}, {path}: {reply}");

    private IEnumerable<(Node Node, string Path, bool MayPass)> Questions() =>
        from day in Enumerable.Range(0, _daysSettled)
        from node in site.Nodes
        from plate in MayPass
        select (node, $"{scheme.Path}/days/{Scheme.Date(day)}/auctions/am7/access?plate={plate.Key}", plate.Value);
}
