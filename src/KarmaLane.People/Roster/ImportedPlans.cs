using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Bidding;
using Npgsql;
using NpgsqlTypes;

namespace KarmaLane.People.Roster;

/// <summary>The trips that a roster gives. They replace a plan round by round, and a blank round keeps its own.</summary>
internal sealed class ImportedPlans(SchemeState scheme)
{
    /// <summary>The columns of <c>staged</c> that <see cref="Write"/> fills.</summary>
    public const string Columns = "auction text, urgency float8, trips text, auctions text[], urgencies float8[], rounds int[]";

    /// <summary>What the next import is compared with. One trip for every day is spelled as release 1 stored it.</summary>
    public const string Fingerprint = "coalesce(trips, auction || ' ' || urgency)";

    private const string KeepOtherRounds = """
        UPDATE roster SET (auctions, urgencies) = (
            SELECT array_agg(coalesce(kept.auction, roster.auctions[place]) ORDER BY place),
                   array_agg(coalesce(kept.urgency, roster.urgencies[place]) ORDER BY place)
            FROM generate_series(1, 7 * @roundsADay) place
            LEFT JOIN LATERAL (
                SELECT auction, urgency FROM unnest(plan.auctions, plan.urgencies) WITH ORDINALITY stored (auction, urgency, slot)
                WHERE (slot - place) % 7 = 0 AND (@rounds)[array_position(@auctions, auction)] = (place - 1) / 7
                  AND (place - 1) / 7 <> ALL (roster.rounds)
                LIMIT 1) kept ON true)
        FROM service.plans plan
        WHERE plan.scheme_id = @scheme AND plan.account = roster.account AND plan_changes AND cardinality(rounds) < @roundsADay
        """;

    private const NpgsqlDbType List = NpgsqlDbType.Array;

    private readonly Dictionary<string, int> _rounds =
        scheme.NextRules.Auctions.ToDictionary(auction => auction.Id, scheme.NextRules.RoundOf);

    public async Task Write(NpgsqlBinaryImporter copy, IReadOnlyList<WeeklyTrip> trips)
    {
        var daily = trips is [{ Days: null } only] ? only.Trip : null;
        await copy.WriteAsync(daily?.Auction, NpgsqlDbType.Text);
        await copy.WriteAsync(daily?.Urgency.Value ?? 0, NpgsqlDbType.Double);
        var others = daily is null && trips.Count > 0 ? string.Join("; ", trips.Select(Spell)) : null;
        await copy.WriteAsync(others, NpgsqlDbType.Text);

        var plan = trips.Count > 0 ? PlanOf(trips) : null;
        await copy.WriteAsync(plan?.Auctions, List | NpgsqlDbType.Text);
        await copy.WriteAsync(plan?.Urgencies, List | NpgsqlDbType.Double);
        await copy.WriteAsync(trips.Select(each => _rounds[each.Trip.Auction]).Distinct().ToArray(), List | NpgsqlDbType.Integer);
    }

    /// <summary>The commuters' rows must be locked, so that no change of their own slips in and is lost.</summary>
    public async Task Apply(NpgsqlConnection connection)
    {
        var values = new
        {
            scheme = scheme.Id,
            roundsADay = scheme.NextRules.RoundsADay(),
            auctions = _rounds.Keys.ToArray(),
            rounds = _rounds.Values.ToArray(),
        };
        if (values.roundsADay > 1) await connection.Execute(KeepOtherRounds, values);
        await connection.Execute(
            """
            INSERT INTO service.plans (scheme_id, account, auctions, urgencies)
            SELECT @scheme, account, auctions, urgencies FROM roster WHERE plan_changes
            ON CONFLICT (scheme_id, account) DO UPDATE SET auctions = excluded.auctions, urgencies = excluded.urgencies
            """,
            values);
    }

    private static string Spell(WeeklyTrip each) => FormattableString.Invariant(
        $"{each.Trip.Auction} {each.Trip.Urgency.Value} {string.Join(',', each.Days ?? [])}");

    private WeeklyPlan PlanOf(IReadOnlyList<WeeklyTrip> trips)
    {
        var plan = new WeeklyPlan(scheme);
        foreach (var (trip, days) in trips)
        {
            foreach (var day in days ?? scheme.NextRules.ServiceDays) plan[_rounds[trip.Auction], day] = trip;
        }

        return plan;
    }
}
