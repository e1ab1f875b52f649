using System.Text.Json.Serialization;
using KarmaLane.Core.Roster;

namespace KarmaLane.Ledger.Bidding;

/// <summary>What a commuter wants on one date and in one round, in place of their plan: a trip, or to skip it.</summary>
public sealed record DatedTrip(
    LocalDate Date,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Round = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Auction = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Urgency? Urgency = null)
{
    public bool Skip => Auction is null;

    [JsonIgnore]
    public DayRound When { get; init; }
}

public sealed class DatedTrips(Database database, IClock clock)
{
    /// <summary>Those that will count, in order.</summary>
    public async Task<List<DatedTrip>> List(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        var rows = await Of(context, scheme, account).Where(row => row.Day >= scheme.OpenDay).ToListAsync();
        var trips = rows.GroupBy(row => row.Day).SelectMany(day => Resolve(scheme, day.Key, [.. day]));
        return [.. trips.Where(trip => trip.When >= scheme.Open).OrderBy(trip => trip.When)];
    }

    /// <summary>Those that will not count, since a change of rules has taken away their auction, day or round.</summary>
    public async Task<List<DatedTrip>> ListLost(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        var rows = await Of(context, scheme, account).Where(row => row.Day >= scheme.OpenDay).ToListAsync();
        var lost = from day in rows.GroupBy(row => row.Day).OrderBy(day => day.Key)
                   let counting = Resolve(scheme, day.Key, [.. day]).Select(trip => trip.Auction).ToList()
                   from row in day
                   where row.Auction is not null && !counting.Contains(row.Auction)
                   select row;
        return [.. lost.Select(row => new DatedTrip(row.Day, Auction: row.Auction))];
    }

    public async Task<Outcome<DatedTrip>> Get(SchemeState scheme, int account, DayRound round) =>
        (await List(scheme, account)).Find(trip => trip.When == round) is { } found
            ? found
            : Refusal.NotFound($"This commuter has no dated trip {(scheme.HasRounds ? "in that round" : "on that day")}.");

    /// <param name="trip">Null to skip the round.</param>
    public async Task<Outcome<DatedTrip>> Put(SchemeState scheme, int account, DayRound round, Trip? trip)
    {
        if (Check(scheme, round.Date) is { } badDate) return badDate;
        var rules = scheme.RulesAhead(round.Date)!;
        var id = rules.RoundAt(round.Index)?.Id;
        if (trip is not null && rules.RoundOf(trip.Auction) is var held && held != round.Index)
        {
            return held is null
                ? Refusals.UnknownAuction("auction", trip.Auction, rules)
                : Refusals.OtherRound("auction", trip.Auction, id);
        }

        var dated = new DatedTrip(round.Date, id, trip?.Auction, trip?.Urgency) { When = round };
        return await Replace(scheme, account, round, dated) is { } refusal ? refusal : dated;
    }

    /// <summary>Hands the round back to the plan. Doing so twice changes nothing more.</summary>
    public async Task<Refusal?> Remove(SchemeState scheme, int account, DayRound round) =>
        Check(scheme, round.Date) ?? await Replace(scheme, account, round, dated: null);

    private static IQueryable<TripRow> Of(LedgerContext context, SchemeState scheme, int account) =>
        context.Trips.Where(row => row.SchemeId == scheme.Id && row.Account == account);

    private static Refusal? Check(SchemeState scheme, LocalDate date)
    {
        if (scheme.Ended) return Refusals.Ended;
        var (first, last) = (scheme.OpenDay, scheme.OpenDay.PlusYears(1));
        if (date < first) return Refusal.Invalid("date", $"is in the past. The first day still open is {first.ToIso()}");
        if (date > last) return Refusal.Invalid("date", $"must be within a year, so no later than {last.ToIso()}");
        return scheme.RulesAhead(date) is null ? Refusal.Invalid("date", $"is {date.ToIso()}, which is not a service day") : null;
    }

    // The rules may have changed since a day's rows were written. This reads them as Wishes.Trips does.
    private static IEnumerable<DatedTrip> Resolve(SchemeState scheme, LocalDate date, List<TripRow> rows)
    {
        if (scheme.RulesAhead(date) is not { } rules) yield break;
        for (var index = 0; index < rules.RoundsADay(); index++)
        {
            var id = rules.RoundAt(index)?.Id;
            var row = rows
                .Where(each => each.Auction is null ? each.Round == "" || each.Round == id : rules.RoundOf(each.Auction) == index)
                .OrderByDescending(each => each.Round == (id ?? "")).ThenBy(each => each.Round, StringComparer.Ordinal)
                .FirstOrDefault();
            if (row is null) continue;
            Urgency? urgency = row.Urgency is { } value ? new Urgency(value) : null;
            yield return new DatedTrip(date, id, row.Auction, urgency) { When = new DayRound(date, index) };
        }
    }

    // Writes the whole day anew, so that each row is again for the rounds that it is meant for.
    private Task<Refusal?> Replace(SchemeState scheme, int account, DayRound round, DatedTrip? dated) =>
        database.ChangePlans(scheme, account, round, clock, async context =>
        {
            var stored = Of(context, scheme, account).Where(row => row.Day == round.Date);
            var kept = Resolve(scheme, round.Date, await stored.ToListAsync()).Where(trip => trip.When != round).ToList();
            if (dated is not null) kept.Add(dated);

            // A day off stays one, whatever rounds the day gains.
            if (kept.Count(trip => trip.Skip) == scheme.RulesAhead(round.Date)!.RoundsADay()) kept = [new DatedTrip(round.Date)];
            await stored.ExecuteDeleteAsync();
            context.Trips.AddRange(
                from trip in kept
                select new TripRow(scheme.Id, account, trip.Date, trip.Round ?? "", trip.Auction, trip.Urgency?.Value));
        });
}
