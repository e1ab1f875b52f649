using System.Collections.Concurrent;
using System.Diagnostics;

namespace KarmaLane.Cluster.Tests.Faults;

/// <summary>One scheme's commuters, who bid, rebid, withdraw and look at their balances through any node, and its operator.</summary>
/// <param name="closesDays">If not, one day lasts through a whole fault, so that a late write has a newer bid to overwrite.</param>
internal sealed class Clients(Site site, Scheme scheme, bool closesDays)
{
    private const int Operator = -1;

    // When each commuter, the operator and each node was last sent a request that then succeeded.
    private readonly ConcurrentDictionary<object, long> _served = new();
    private volatile int _openDay;
    private volatile bool _resting;
    private Task _working = Task.CompletedTask;

    public Witness Witness { get; } = new(scheme);

    public bool ClosesDays => closesDays;

    public int OpenDay => _openDay;

    public void Start(Random random)
    {
        _resting = false;
        var everyone = Enumerable.Range(0, scheme.Commuters).Concat(closesDays ? [Operator] : []);
        _working = Task.WhenAll(everyone.Select(client => Work(client, new Random(random.Next()))));
    }

    /// <returns>Ends once every request under way has been answered or given up.</returns>
    public Task Rest()
    {
        _resting = true;
        return _working;
    }

    /// <inheritdoc cref="Witness.Mark"/>
    public Action Mark()
    {
        var (day, forget) = (_openDay, Witness.Mark());
        return () =>
        {
            _openDay = day;
            forget();
        };
    }

    /// <summary>Whether every commuter has had a bid acknowledged since then, every node has done so for one, and a day has closed.</summary>
    public bool AllServedSince(long timestamp) => Enumerable.Range(0, scheme.Commuters).Cast<object>()
        .Concat(closesDays ? [Operator, .. site.Nodes.Where(node => node.InRotation)] : [])
        .All(each => _served.GetValueOrDefault(each) > timestamp);

    public async Task CloseAndCheck(Random random)
    {
        var day = _openDay;
        await Wait.Until($"day {day} of {scheme.Name} settles", () => Close(random, day));
        await Witness.Check(AnyNode(random)!, _openDay);
    }

    private async Task Work(int client, Random random)
    {
        while (!_resting)
        {
            await Task.Delay(client == Operator ? random.Next(500, 1_200) : random.Next(100, 500));
            await (client == Operator ? Close(random, _openDay) : random.Next(10) switch
            {
                0 => Offer(client, default, random),
                1 => Offer(client, new Bid(Scheme.Auctions[0], 1 + (Scheme.Endowment * scheme.Commuters)), random),
                2 or 3 => ReadBalance(client, random),
                _ => Offer(client, new Bid(Scheme.Auctions[random.Next(2)], random.Next(1, 10_000_000) / 1_000_000m), random),
            });
        }
    }

    private async Task Offer(int commuter, Bid bid, Random random)
    {
        var (day, body) = (_openDay, bid.Auction is null ? null : new { auction = bid.Auction, amount = bid.Amount });
        while (!_resting)
        {
            var (node, sent) = (AnyNode(random), Stopwatch.GetTimestamp());
            var answer = await Send(node, body is null ? "DELETE" : "PUT", scheme.BidPath(day, commuter), body, scheme.AppKey, 200, 204, 409, 422);
            if (answer.Status is 200 or 204)
            {
                Witness.SawAcknowledged(day, commuter, bid);
                if (body is not null) _served[commuter] = _served[node!] = sent;
                return;
            }

            if (!answer.IsUnknown)
            {
                Witness.SawRefused();
                return;
            }

            Witness.SawUnknown(day, commuter, bid);
            await Task.Delay(250);
        }
    }

    // A recommendation is answered from the grain's memory, so it is the one that could be stale.
    private async Task ReadBalance(int commuter, Random random)
    {
        var (day, path) = (_openDay, random.Next(4) == 0 ? $"{scheme.Path}/commuters/c{commuter}" : scheme.AdvicePath(commuter));
        var answer = await Send(AnyNode(random), "GET", path, null, scheme.AppKey, 200);
        if (answer.Status == 200) Witness.SawBalance(commuter, day, Witness.Karma(answer.Json["balance"]));
    }

    // Twice at once, as an impatient operator would.
    private async Task<bool> Close(Random random, int day)
    {
        var sent = Stopwatch.GetTimestamp();
        var answers = await Task.WhenAll(new[] { AnyNode(random), AnyNode(random) }.Select(async node =>
        {
            var answer = await Send(node, "POST", scheme.ClosePath(day), null, Node.AdminKey, 200);
            if (answer.Status != 200) return false;
            Witness.SawSettled(day, answer.Json.ToJsonString());
            (_openDay, _served[Operator]) = (day + 1, sent);
            return true;
        }));
        return answers.Contains(true);
    }

    private Node? AnyNode(Random random) => site.Nodes.Where(node => node.InRotation).ToList() is [_, ..] nodes ? nodes[random.Next(nodes.Count)] : null;

    private async Task<Reply> Send(Node? node, string method, string path, object? body, string key, params int[] expected)
    {
        var answer = node is null ? Reply.None : await node.Send(method, path, body, key);
        if (!answer.IsUnknown && !expected.Contains(answer.Status)) Witness.Surprises.Enqueue($"Node {node!.Port}, {method} {path}: {answer}");
        return answer;
    }
}
