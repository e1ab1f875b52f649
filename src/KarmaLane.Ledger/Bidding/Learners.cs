using KarmaLane.Core.Json;

namespace KarmaLane.Ledger.Bidding;

/// <summary>
/// Every commuter's strategy and what it has learned, during one settlement. Under strategy K there is nothing to store.
/// </summary>
internal sealed class Learners(SchemeState scheme, Dictionary<int, Strategy> chosen, int lastAccount)
{
    private const int RowsPerStatement = 50_000;

    private readonly (Learning Learning, Urgency? Stated)[] _days =
        chosen.Values.Append(scheme.Rules.Strategy).Any(scheme.Advisor.Learns) ? new (Learning, Urgency?)[lastAccount + 1] : [];

    public bool Any => _days.Length > 0;

    public IEnumerable<int> Choosers => chosen.Keys;

    public static async Task<Learners> Load(NpgsqlConnection connection, SchemeState scheme, int lastAccount)
    {
        var chosen = new Dictionary<int, Strategy>();
        await connection.ForEach(
            "SELECT account, strategy FROM service.commuters WHERE scheme_id = @scheme AND strategy IS NOT NULL",
            row => chosen[row.GetInt32(0)] = Words.Parse<Strategy>(row.GetString(1)), new { scheme = scheme.Id });

        var learners = new Learners(scheme, chosen, lastAccount);
        if (learners.Any)
        {
            await connection.ForEach(
                "SELECT account, multiplier, habits FROM service.learning WHERE scheme_id = @scheme",
                row => learners._days[row.GetInt32(0)].Learning = new(row.Optional<double?>(1), row.Optional<byte[]>(2)),
                new { scheme = scheme.Id });
        }

        return learners;
    }

    public Karma Recommend(int account, Karma balance, int auction, Urgency urgency) =>
        scheme.Advisor.Recommend(StrategyOf(account), balance, Any ? _days[account].Learning : default, auction, urgency);

    public void Hear(int account, Urgency urgency) => _days[account].Stated = urgency;

    public async Task Learn(NpgsqlConnection connection, DayBook book)
    {
        if (!Any) return;
        var learners = Enumerable.Range(1, lastAccount)
            .Where(account => book[account].Enrolled && scheme.Advisor.Learns(StrategyOf(account)));
        foreach (var accounts in learners.Chunk(RowsPerStatement))
        {
            var learned = Array.ConvertAll(accounts, account =>
                scheme.Advisor.Learn(StrategyOf(account), _days[account].Learning, book[account], _days[account].Stated));
            var multipliers = Array.ConvertAll(learned, each => each.Multiplier);
            var habits = Array.ConvertAll(learned, each => each.Habits);
            await connection.Execute(
                """
                INSERT INTO service.learning (scheme_id, account, multiplier, habits)
                SELECT @scheme, * FROM unnest(@accounts, @multipliers, @habits)
                ON CONFLICT (scheme_id, account) DO UPDATE SET multiplier = excluded.multiplier, habits = excluded.habits
                """,
                new { scheme = scheme.Id, accounts, multipliers, habits });
        }
    }

    private Strategy StrategyOf(int account) => chosen.GetValueOrDefault(account, scheme.Rules.Strategy);
}
