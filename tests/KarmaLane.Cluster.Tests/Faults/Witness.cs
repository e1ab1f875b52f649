using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;

namespace KarmaLane.Cluster.Tests.Faults;

/// <param name="Auction">Null for no bid.</param>
internal readonly record struct Bid(string? Auction, decimal Amount);

/// <summary>Remembers what one scheme's clients were told, and holds the settled days to it.</summary>
internal sealed class Witness(Scheme scheme)
{
    // What may count: the last bid acknowledged, and any later one whose outcome its client never learned.
    private readonly ConcurrentDictionary<(int Day, int Commuter), List<Bid>> _mayCount = new();
    private readonly ConcurrentQueue<(int Day, string Json)> _closings = new();
    private readonly ConcurrentQueue<(int Commuter, int OpenDay, decimal Balance)> _readings = new();

    // As each day opened.
    private readonly List<decimal[]> _balances = [[.. Enumerable.Repeat(Scheme.Endowment, scheme.Commuters)]];
    private int _acknowledged;
    private int _refused;

    public int Acknowledged => _acknowledged;

    public int Refused => _refused;

    public int BalancesRead { get; private set; }

    public int DaysSettled => _balances.Count - 1;

    public ConcurrentQueue<string> Surprises { get; } = new();

    public static decimal Karma(JsonNode? text) => decimal.Parse(text?.ToString() ?? "0", CultureInfo.InvariantCulture);

    public void SawAcknowledged(int day, int commuter, Bid bid)
    {
        _mayCount[(day, commuter)] = [bid];
        if (bid.Auction is not null) Interlocked.Increment(ref _acknowledged);
    }

    public void SawUnknown(int day, int commuter, Bid bid) => MayCount(day, commuter).Add(bid);

    public void SawRefused() => Interlocked.Increment(ref _refused);

    public void SawSettled(int day, string json) => _closings.Enqueue((day, json));

    /// <param name="openDay">All days before it had been answered as settled when the balance was asked for.</param>
    public void SawBalance(int commuter, int openDay, decimal balance) => _readings.Enqueue((commuter, openDay, balance));

    /// <summary>Notes what a copy of the database holds. Call it, and what it returns, while no client is at work.</summary>
    /// <returns>A way to forget all that was answered after the copy.</returns>
    public Action Mark()
    {
        var owed = _mayCount.ToDictionary(each => each.Key, each => each.Value.ToList());
        var (closings, readings) = (_closings.ToList(), _readings.ToList());
        return () =>
        {
            // A request whose outcome nobody learned may yet land, in the copy.
            foreach (var (key, bids) in _mayCount) _mayCount[key] = [.. owed.GetValueOrDefault(key, [default]), .. bids.Skip(1)];
            _closings.Clear();
            _readings.Clear();
            closings.ForEach(_closings.Enqueue);
            readings.ForEach(_readings.Enqueue);
        };
    }

    /// <summary>Call it while no client is at work.</summary>
    public async Task Check(Node node, int openDay)
    {
        Assert.True(Surprises.IsEmpty, string.Join('\n', Surprises.Take(10)));
        var days = (await node.Ask("GET", $"{scheme.Path}/days?after={Scheme.Date(DaysSettled - 1)}")).Json["items"]!.AsArray();
        var first = DaysSettled;
        Assert.Equal(Enumerable.Range(first, openDay + 1 - first).Select(Scheme.Date), days.Select(day => (string?)day!["date"]));
        while (_closings.TryDequeue(out var closing)) Assert.Equal(days[closing.Day - first]!.ToJsonString(), closing.Json);
        while (DaysSettled < openDay) await CheckResults(node, DaysSettled);

        for (; _readings.TryDequeue(out var reading); BalancesRead++)
        {
            Assert.True(
                _balances.Skip(reading.OpenDay).Any(balances => balances[reading.Commuter] == reading.Balance),
                $"{scheme.Name}: c{reading.Commuter} was shown {reading.Balance}, which is older than day {reading.OpenDay}.");
        }

        var roster = (await node.Ask("GET", $"{scheme.Path}/commuters")).Json["items"]!.AsArray();
        Assert.Equal(_balances[^1], roster.Select(commuter => Karma(commuter!["balance"])));
        Assert.Equal(_balances[^1], await Task.WhenAll(Enumerable.Range(0, scheme.Commuters).Select(
            async commuter => Karma((await node.Ask("GET", scheme.AdvicePath(commuter), key: scheme.AppKey)).Json["balance"]))));
        Assert.Equal(Scheme.Endowment * scheme.Commuters, _balances[^1].Sum() + Karma(days[^2]!["pool"]));
        await scheme.Audit(node);
    }

    private List<Bid> MayCount(int day, int commuter) => _mayCount.GetOrAdd((day, commuter), _ => [default]);

    private async Task CheckResults(Node node, int day)
    {
        var results = (await node.Ask("GET", $"{scheme.Path}/days/{Scheme.Date(day)}/results")).Json["items"]!.AsArray()
            .ToDictionary(result => (string)result!["commuter"]!);
        _balances.Add([.. _balances[day].Select((before, commuter) =>
        {
            var result = results.GetValueOrDefault($"c{commuter}");
            var (counted, allowed) = (new Bid((string?)result?["auction"], Karma(result?["bid"])), MayCount(day, commuter));
            Assert.True(allowed.Contains(counted), $"{scheme.Name}, day {day}: c{commuter} had {counted} counted, not {string.Join(" or ", allowed)}.");
            return before - Karma(result?["paid"]) + Karma(result?["gained"]);
        })]);
    }
}
