using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace KarmaLane.Benchmarks;

/// <summary>A scheme of 20 auctions with places for a fifth of its commuters, c1, c2 and so on, driven over HTTP.</summary>
internal sealed record LiveCity(LiveNode Node, string Id, int Commuters, string AppKey)
{
    public const int Auctions = 20;
    public const int FirstAuction = 10;

    public string Path => $"/v1/schemes/{Id}";

    public Api Admin => Node.Admin with { Root = Node.Url + Path };

    public Api App => Admin with { Token = AppKey };

    /// <summary>Makes the scheme, with nobody in it yet.</summary>
    public static async Task<LiveCity> Create(LiveNode node, string id, int commuters)
    {
        var auctions = Enumerable.Range(FirstAuction, Auctions).Select(number => new { id = $"a{number}", capacity = PlacesFor(commuters) });
        await node.Admin.Put($"/v1/schemes/{id}", new { timeZone = "UTC", clock = "manual", auctions }).Ok();
        var key = await node.Admin.Post("/v1/keys", new { role = "app", scheme = id }).Ok();
        return new(node, id, commuters, key["token"]!);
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

    public Task Import(byte[] roster) => Admin.Post("/commuters/import", roster).Ok();

    public async Task<string> OpenDay() => (await Admin.Get().Ok())["openDay"]!;

    /// <summary>Everyone bids by a random urgency, in batches.</summary>
    public async Task BidAll()
    {
        var path = $"/days/{await OpenDay()}/bids";
        await Parallel.ForEachAsync(Enumerable.Range(1, Commuters).Chunk(2_000), new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (numbers, _) =>
        {
            var items = numbers.Select(number => new { commuter = $"c{number}", auction = $"a{AuctionOf(number)}", urgency = Random.Shared.NextDouble() });
            var answer = (await App.Post(path, new { items }).Ok()).Text;
            if (answer.Contains("\"code\"", StringComparison.Ordinal)) throw new InvalidOperationException($"A bid was refused: {answer[..200]}");
        });
    }

    /// <summary>Closes the open day, on which everyone must have bid.</summary>
    /// <returns>The seconds from request to answer.</returns>
    public async Task<double> Close()
    {
        var (path, day) = ($"/days/{await OpenDay()}/close", default(JsonNode));
        var seconds = await Cost.SecondsFor(async () => day = (await Admin.Post(path).Ok()).Json);
        var bidders = day!["auctions"]!.AsArray().Sum(auction => (int)auction!["bidders"]!);
        return bidders == Commuters ? seconds : throw new InvalidOperationException($"{bidders} of {Commuters} commuters bid.");
    }

    /// <summary>Makes every grain reload from the database, by overriding a capacity with what it is already.</summary>
    public async Task OutdateGrains() => await Admin.Put(
        $"/days/{await OpenDay()}/auctions/a{FirstAuction}/capacity",
        new { capacity = PlacesFor(Commuters), reason = "A benchmark" }).Ok();

    /// <summary>Waits for the last day's self-check, which would otherwise count towards the next measurement.</summary>
    public async Task AwaitSelfCheck()
    {
        JsonNode? passed;
        while ((passed = (await Admin.Get("/audit/self-check").Ok()).Json["passed"]) is null) await Task.Delay(100);
        if (!(bool)passed) throw new InvalidOperationException("The self-check failed.");
    }

    public Task<Cost> Export(string zip) => Cost.OfCommand(Node.Admin, "audit", "export", "--scheme", Id, "--out", zip);

    public async Task<Cost> Verify(string zip) =>
        await Cost.OfCommand(Node.Admin, "audit", "verify", zip, "--key", (await Admin.Get("/audit/key").Ok()).Text.Trim());

    private static int PlacesFor(int commuters) => commuters / 5 / Auctions;

    private static int AuctionOf(int commuter) => FirstAuction + (commuter % Auctions);
}
