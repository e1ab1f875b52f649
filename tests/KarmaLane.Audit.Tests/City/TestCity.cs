using System.Globalization;
using System.Security.Cryptography;
using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Tests.City;

/// <summary>An honest city that writes its log as the ledger does.</summary>
internal sealed class TestCity
{
    public static readonly LocalDate Monday = new(2027, 3, 1);

    private readonly Dictionary<int, Karma> _leftWith = [];
    private readonly SortedDictionary<long, ClosureSet> _capacities = [];
    private SchemeRules _inForce;
    private Seed _seed = SeedOf(Monday);
    private LocalDate? _lastSettled;
    private int _seasonDays;

    public TestCity(SchemeDraft? scheme = null)
    {
        _inForce = Latest = RulesOf(scheme ?? Scheme);
        Day = Latest.ServiceDayFrom(Latest.FirstDay);
        Append(new KeySet(Log.Key.ToString()));
        Append(new RulesSet(Latest));
        Open(Day);
    }

    public static SchemeDraft Scheme => new()
    {
        TimeZone = DateTimeZone.Utc,
        FirstDay = Monday,
        Auctions = [new("am7", From: new(7, 0), To: new(8, 0), Capacity: 2), new("am8", From: new(8, 0), To: new(9, 0), Capacity: 1)],
    };

    /// <summary>Known the evening before, at noon, and through the night.</summary>
    public static SchemeDraft ThreeRounds => Scheme with
    {
        Rounds = [new("am", Cutoff: new(20, 0), DayBefore: true), new("noon", Cutoff: new(11, 0)), new("pm", Cutoff: new(16, 0))],
        Auctions =
        [
            new("night", From: new(22, 0), To: new(2, 0), Capacity: 1) { Round = "pm" },
            new("am7", From: new(7, 0), To: new(8, 0), Capacity: 1) { Round = "am" },
            new("lunch", From: new(12, 0), To: new(13, 0), Capacity: 2) { Round = "noon" },
        ],
    };

    public MemoryLog Log { get; } = new();

    public SortedDictionary<int, Karma> Balances { get; } = [];

    public SchemeRules Latest { get; private set; }

    public LocalDate Day { get; private set; }

    public int Round { get; private set; }

    public bool HasEnded { get; private set; }

    public IReadOnlyList<AuctionRules> OpenAuctions => _inForce.AuctionsIn(Round);

    private Instant Cutoff => _inForce.CutoffOf(new(Day, Round));

    /// <summary>How long after the cut-off the next entries are made.</summary>
    public Duration Delay { get; set; }

    public static SchemeRules RulesOf(SchemeDraft scheme) => scheme.ToRules("ring-road", default).Value;

    public static Seed SeedOf(LocalDate day, int round = 0) =>
        new(SHA256.HashData([(byte)day.Month, (byte)day.Day, .. new byte[round]]));

    public static Karma K(decimal karma) => new((long)(karma * 1_000_000));

    /// <summary>A line whose amounts may leave out their decimals.</summary>
    public static Line LineOf(string text)
    {
        var fields = text.Split(',');
        var numbers = fields.Select((field, i) => i == 1 || field == "" ? 0 : decimal.Parse(field, CultureInfo.InvariantCulture)).ToList();
        return new(
            (int)numbers[0], fields[1] == "" ? null : fields[1], K(numbers[2]), numbers[3] == 1,
            K(numbers[4]), K(numbers[5]), K(numbers[6]));
    }

    public TestCity Join(params IEnumerable<int> accounts) => Append(new Joined(), accounts.Select(account =>
    {
        Balances[account] = Membership.OpeningBalance(Latest.Endowment, _leftWith.TryGetValue(account, out var had) ? had : null);
        return Line.Move(account, Karma.Zero, Balances[account]);
    }));

    public TestCity Leave(int account)
    {
        Balances.Remove(account, out var balance);
        _leftWith[account] = balance;
        return Append(new Left(), [Line.Move(account, balance, Karma.Zero)]);
    }

    public TestCity Adjust(int account, decimal amount, string reason = "A fault at the gantry") =>
        Append(new Adjusted(), [MoveTo(account, Balances[account] + K(amount))], reason);

    public TestCity Override(LocalDate date, string auction, int capacity)
    {
        _capacities[Log.Count] = new(date, date, [auction], capacity);
        return Append(new CapacitySet(date, auction, capacity), reason: "Roadworks");
    }

    public TestCity Close(ClosureSet closure) => Append(_capacities[Log.Count] = closure, reason: "Roadworks");

    public TestCity Lift(long closure)
    {
        _capacities.Remove(closure);
        return Append(new ClosureLifted(closure));
    }

    public TestCity Shut(int settlement, string auction) =>
        Refund(settlement, auction).Append(new LaneShut(Log[settlement].Draft.Day, auction), reason: "A crash");

    public TestCity Amend(SchemeRules rules)
    {
        var waits = Balances.Count + _leftWith.Count > 0 || (Round > 0 && rules.Endowment == Latest.Endowment);
        Append(new RulesSet(Latest = rules));
        return waits ? this : Open(rules.ServiceDayFrom(_lastSettled?.PlusDays(1) ?? rules.FirstDay));
    }

    public TestCity ReplaceKey(byte fill)
    {
        Log.Signer = MemoryLog.KeyOf(fill);
        return Append(new KeySet(Log.Key.ToString()));
    }

    public TestCity Refund(int settlement, string auction)
    {
        var settled = Log[settlement].Draft;
        var winners = settled.Lines.Where(line => line.Won && line.Auction == auction).ToList();
        var repaid = winners.FindAll(line => Balances.ContainsKey(line.Account));
        var lines = winners.Select(line => repaid.Contains(line)
            ? MoveTo(line.Account, Balances[line.Account] + line.Paid)
            : Line.Move(line.Account, default, default));
        return Append(
            new Refunded(settled.Day, auction, repaid.Count, new(repaid.Sum(line => line.Paid.Micro))), lines, "The lane was shut");
    }

    public TestCity Settle(params IEnumerable<(int Account, string Auction, decimal Amount)> bids)
    {
        var (rules, auctions) = (_inForce, OpenAuctions);
        var places = auctions.Index().ToDictionary(each => each.Item.Id, each => each.Index);
        var book = new DayBook(Balances.Count + _leftWith.Count, auctions.Count);
        foreach (var (account, balance) in Balances) book.Enrol(account, balance);
        foreach (var bid in bids) book.Place(bid.Account, places[bid.Auction], K(bid.Amount));

        List<int> capacities = [.. auctions.Select(auction => rules.Clock.CapacityAt(
            Cutoff + Delay, rules.WindowOn(Day, auction).End,
            _capacities.Values.LastOrDefault(each => each.Covers(Day, auction.Id))?.Capacity ?? auction.Capacity))];
        var (clearings, payout) = book.ClearAndSettle(capacities, _seed, rules.Redistribution, Log.Supply.Pool);
        var results = auctions.Select((each, i) => AuctionResult.Of(each.Id, capacities[i], book.BiddersIn(i), clearings[i]));
        var lines = Line.Of(book, [.. auctions.Select(auction => auction.Id)]).ToArray();
        foreach (var line in lines) Balances[line.Account] = line.Balance;

        if (rules.EndsDay(Round)) _seasonDays = rules.Redistribution.SeasonDayAfter(_seasonDays);
        Append(
            new DaySettled(_seed.Hex, Cutoff, [.. results], payout.Paid, payout.Recipients, payout.Dividend, _seasonDays)
            {
                Round = rules.RoundAt(Round)?.Id,
            },
            lines);
        if (rules.EndsDay(Round) && rules.Redistribution.EndsSeason(_seasonDays))
        {
            _seasonDays = 0;
            Append(
                new SeasonEnded(),
                Balances.Where(each => each.Value != rules.Endowment).ToList().Select(each => MoveTo(each.Key, rules.Endowment)));
        }

        _lastSettled = Day;
        if (rules.RoundAfter(new(Day, Round), Latest) is { } next) return Open(next.Date, next.Index);
        HasEnded = true;
        return Append(new SchemeEnded());
    }

    public TestCity Append(LogEvent happened, IEnumerable<Line>? lines = null, string? reason = null)
    {
        Log.Append(new(Cutoff + Delay, Day, happened, [.. lines ?? []], new Note("operator", reason)));
        return this;
    }

    private Line MoveTo(int account, Karma balance) => Line.Move(account, Balances[account], Balances[account] = balance);

    private TestCity Open(LocalDate day, int round = 0)
    {
        (Day, Round, _inForce, _seed) = (day, round, round == 0 ? Latest : _inForce, SeedOf(day, round));
        return Append(DayOpened.Of(_inForce, new(day, round), _seed));
    }
}
