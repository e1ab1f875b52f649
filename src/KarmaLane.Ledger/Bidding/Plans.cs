using KarmaLane.Core.Json;
using KarmaLane.Core.Roster;

namespace KarmaLane.Ledger.Bidding;

/// <summary>Dates on which a plan rests, both ends included.</summary>
public sealed record Pause(LocalDate From, LocalDate To);

/// <summary>Commuters' weekly plans, and their pauses.</summary>
public sealed class Plans(Database database, IClock clock)
{
    /// <summary>The place of the round that a request names, or else of its auction's, or else of the first.</summary>
    public static int RoundFor(SchemeState scheme, string? round, string? auction = null)
    {
        if (string.IsNullOrEmpty(round)) return auction is null ? 0 : WeeklyPlan.RoundOf(scheme, auction);
        return scheme.NextRules.FindRound(round)
            ?? throw new RefusedException(Refusals.UnknownRound(round, scheme.NextRules.Rounds?.Select(each => each.Id) ?? []));
    }

    public async Task<WeeklyPlan> Get(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        return WeeklyPlan.Of(scheme, await context.Plans.FindAsync(scheme.Id, account));
    }

    /// <summary>Replaces the trips of the rounds given, by their places, and keeps those of the others.</summary>
    public async Task<Refusal?> Put(
        SchemeState scheme, int account, IReadOnlyDictionary<int, IReadOnlyDictionary<Weekday, Trip?>> rounds)
    {
        foreach (var (round, week) in rounds)
        {
            if (week.Select(each => Check(scheme, round, each.Key, each.Value)).OfType<Refusal>().FirstOrDefault() is { } refusal)
            {
                return refusal;
            }
        }

        return await database.ChangePlans(scheme, account, round: null, clock, async context =>
        {
            var plan = WeeklyPlan.Of(scheme, await context.Plans.FindAsync(scheme.Id, account));
            foreach (var (round, week) in rounds)
            {
                foreach (var day in Enum.GetValues<Weekday>()) plan[round, day] = week.GetValueOrDefault(day);
            }

            await context.Plans.Where(row => row.SchemeId == scheme.Id && row.Account == account).ExecuteDeleteAsync();
            if (!plan.IsEmpty) context.Plans.Add(new PlanRow(scheme.Id, account, plan.Auctions, plan.Urgencies));
        });
    }

    public Task<Refusal?> Put(SchemeState scheme, int account, int round, IReadOnlyDictionary<Weekday, Trip?> week) =>
        Put(scheme, account, new Dictionary<int, IReadOnlyDictionary<Weekday, Trip?>> { [round] = week });

    public async Task<List<Pause>> GetPauses(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        return await context.Pauses.Where(row => row.SchemeId == scheme.Id && row.Account == account)
            .OrderBy(row => row.FirstDay).Select(row => new Pause(row.FirstDay, row.LastDay)).ToListAsync();
    }

    /// <summary>Replaces all of an account's pauses.</summary>
    public async Task<Refusal?> PutPauses(SchemeState scheme, int account, IReadOnlyList<Pause?> pauses)
    {
        if (pauses.Count > Limits.Pauses) return Refusal.Invalid("items", $"must list at most {Limits.Pauses} pauses");
        foreach (var (index, pause) in pauses.Index())
        {
            if (pause is null) return Refusal.Invalid($"items[{index}]", "cannot be null");
            if (pause.To < pause.From) return Refusal.Invalid($"items[{index}].to", "must not be before \"from\"");
        }

        var endsByStart = pauses.GroupBy(pause => pause!.From, pause => pause!.To);
        return await database.ChangePlans(scheme, account, round: null, clock, async context =>
        {
            await context.Pauses.Where(row => row.SchemeId == scheme.Id && row.Account == account).ExecuteDeleteAsync();
            context.Pauses.AddRange(endsByStart.Select(ends => new PauseRow(scheme.Id, account, ends.Key, ends.Max())));
        });
    }

    private static Refusal? Check(SchemeState scheme, int round, Weekday day, Trip? trip)
    {
        if (trip is null) return null;
        var field = $"{day.ToWord()}.auction";
        if (WeeklyPlan.IsLost(scheme, trip.Auction)) return Refusals.UnknownAuction(field, trip.Auction, scheme.NextRules);
        return WeeklyPlan.RoundOf(scheme, trip.Auction) == round
            ? null
            : Refusals.OtherRound(field, trip.Auction, scheme.NextRules.RoundAt(round)?.Id);
    }
}
