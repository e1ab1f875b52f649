using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace KarmaLane.Benchmarks.Harness;

/// <summary>A scheme of 20 auctions with places for a fifth of its commuters, c1, c2 and so on, driven over HTTP.</summary>
internal sealed record LiveCity(LiveNode Node, string Id, int Commuters, string AppKey)
{
    public const int Auctions = 20;
    public const int FirstAuction = 10;

    public string Path => $"/v1/schemes/{Id}";

    /// <summary>Makes the scheme, with nobody in it yet.</summary>
    public static async Task<LiveCity> Create(LiveNode node, string id, int commuters)
    {
        var auctions = Enumerable.Range(FirstAuction, Auctions).Select(number => new { id = $"a{number}", capacity = PlacesFor(commuters) });
        await node.Send(HttpMethod.Put, $"/v1/schemes/{id}", new { timeZone = "UTC", clock = "manual", auctions });
        return new(node, id, commuters, $"{(await node.Json(HttpMethod.Post, "/v1/keys", new { role = "app", scheme = id }))["token"]}");
    }

    /// <summary>A roster with a name, an address and a plate for everyone, and perhaps a plan.</summary>
    public byte[] Roster(bool plans)
    {
        var (roster, random) = (new StringBuilder($"id,name,email,plate{(plans ? ",auction,urgency" : "")}\n"), new Random(1));
        for (var number = 1; number <= Commuters; number++)
        {
            roster.Append(CultureInfo.InvariantCulture, $"c{number},Commuter {number},c{number}@example.org,KL-{number * 7919L % 10_000_019:X6}");
            if (plans) roster.Append(CultureInfo.InvariantCulture, $",a{AuctionOf(number)},{random.NextDouble():0.0000}");
            roster.Append('\n');
        }

        return Encoding.UTF8.GetBytes(roster.ToString());
    }

    public Task Import(byte[] roster) => Node.Send(HttpMethod.Post, $"{Path}/commuters/import", new ByteArrayContent(roster));

    public async Task<string> OpenDay() => $"{(await Node.Json(HttpMethod.Get, Path))["openDay"]}";

    /// <summary>Everyone bids by a random urgency, in batches.</summary>
    public async Task BidAll()
    {
        var path = $"{Path}/days/{await OpenDay()}/bids";
        await Parallel.ForEachAsync(Enumerable.Range(1, Commuters).Chunk(2_000), new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (numbers, _) =>
        {
            var items = numbers.Select(number => new { commuter = $"c{number}", auction = $"a{AuctionOf(number)}", urgency = Random.Shared.NextDouble() });
            var answer = await Node.Send(HttpMethod.Post, path, new { items }, AppKey);
            if (answer.Contains("\"code\"", StringComparison.Ordinal)) throw new InvalidOperationException($"A bid was refused: {answer[..200]}");
        });
    }

    /// <summary>Closes the open day, on which everyone must have bid.</summary>
    /// <returns>The seconds from request to answer.</returns>
    public async Task<double> Close()
    {
        var (path, day) = ($"{Path}/days/{await OpenDay()}/close", default(JsonNode));
        var seconds = await Cost.SecondsFor(async () => day = await Node.Json(HttpMethod.Post, path));
        var bidders = day!["auctions"]!.AsArray().Sum(auction => (int)auction!["bidders"]!);
        return bidders == Commuters ? seconds : throw new InvalidOperationException($"{bidders} of {Commuters} commuters bid.");
    }

    /// <summary>Makes every grain reload from the database, by overriding a capacity with what it is already.</summary>
    public async Task OutdateGrains() => await Node.Send(
        HttpMethod.Put, $"{Path}/days/{await OpenDay()}/auctions/a{FirstAuction}/capacity", new { capacity = PlacesFor(Commuters), reason = "A benchmark" });

    /// <summary>Waits for the last day's self-check, which would otherwise count towards the next measurement.</summary>
    public async Task AwaitSelfCheck()
    {
        JsonNode? passed;
        while ((passed = (await Node.Json(HttpMethod.Get, $"{Path}/audit/self-check"))["passed"]) is null) await Task.Delay(100);
        if (!(bool)passed) throw new InvalidOperationException("The self-check failed.");
    }

    public Task<Cost> Export(string zip) => Published.Measure(LiveNode.AdminKey, "audit", "export", "--url", Node.Url, "--scheme", Id, "--out", zip);

    public async Task<Cost> Verify(string zip) =>
        await Published.Measure(null, "audit", "verify", zip, "--key", (await Node.Send(HttpMethod.Get, $"{Path}/audit/key")).Trim());

    private static int PlacesFor(int commuters) => commuters / 5 / Auctions;

    private static int AuctionOf(int commuter) => FirstAuction + (commuter % Auctions);
}
