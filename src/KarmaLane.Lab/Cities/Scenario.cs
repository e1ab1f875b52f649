using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Core.Schemes;
using KarmaLane.Core.Warnings;
using NodaTime;
using static System.FormattableString;

namespace KarmaLane.Lab.Cities;

/// <summary>A scheme, its people and their traffic, checked and ready to play. The same scenario always makes the same trips.</summary>
public sealed record Scenario
{
    public const int MostDays = 10_000;
    public const int MostAccounts = 2_000_000;

    private const int BuiltInCommuters = 4_000;

    private Scenario()
    {
    }

    public required SchemeRules Rules { get; init; }

    public required Population Population { get; init; }

    /// <summary>Accounts on the first day.</summary>
    public required int Commuters { get; init; }

    /// <summary>Service days to play: those asked for, or fewer if the scheme ends first.</summary>
    public required int Days { get; init; }

    public required int Seed { get; init; }

    public required MorningTraffic? Traffic { get; init; }

    /// <summary>Every account that will ever join. They are numbered from 1.</summary>
    public int Accounts => Commuters + (int)Math.Min(Population.Joining * Commuters * (Days - 1), MostAccounts);

    internal Crowd Crowd => new(
        Population.Mean(group => group is { Travel: 0, BidsZero: false } ? 1 : group is { Travel: < 0.1, BidsZero: false } ? 1 - group.Travel : 0),
        Population.Mean(group => group is { Travel: < 0.1, BidsZero: true } ? 1 - group.Travel : 0),
        [.. Rules.Auctions.Select((_, auction) => Demand.Average(day => day[auction]))]);

    internal bool IsCutShort { get; private init; }

    /// <summary>Expected travellers in each auction, for a cycle of days.</summary>
    internal double[][] Demand { get; private init; } = [];

    /// <param name="scheme">When null, four hourly auctions from 06:00, with places for a fifth of their travellers.</param>
    public static Outcome<Scenario> Of(SchemeDraft? scheme, Population population, int days, int seed, MorningTraffic? traffic = null)
    {
        if (days is < 1 or > MostDays) return Refusal.Invalid("days", $"must be from 1 to {MostDays}");
        if (PopulationChecks.FirstFault(population) is { } fault) return fault;

        // Dates only count the days to a last day, and a trial must not depend on when it is run.
        var rules = (scheme ?? BuiltInScheme(population, traffic)).ToRules("Scheme", NodaConstants.UnixEpoch);
        if (rules.Refusal is { } badScheme) return badScheme;

        var asked = days;
        days = DaysUpTo(asked, rules.Value);
        var demand = DemandOf(rules.Value, population, days, traffic);
        if (demand.Refusal is { } badDemand) return badDemand;

        // Enough people that the keenest group need not travel more than daily to fill the busiest day.
        var travellers = demand.Value.Select(day => RoundDemand.Busiest(rules.Value, day)).ToList();
        var busiest = travellers.Max() * population.Groups.Max(group => group.Travel);
        var needed = Math.Round(Math.Max(travellers.Average(), busiest) / population.Mean(group => group.Travel));
        var commuters = population.Commuters ?? (scheme is null && traffic is null ? BuiltInCommuters : needed);
        if (commuters < 1) return Refusal.Invalid("commuters", "must be given in a population file when there are no places or counts");
        if (traffic is not null && commuters < Math.Round(busiest / population.Mean(group => group.Travel)))
        {
            return Refusal.Invalid("commuters", Invariant($"is too few to make up the traffic counts. Give {needed:N0}, or leave it out"));
        }

        var accounts = commuters * (1 + (population.Joining * (days - 1)));
        if (accounts > MostAccounts)
        {
            return Refusal.TooLarge(Invariant(
                $"This city would have {accounts:N0} accounts, and the lab takes {MostAccounts:N0}. Lower the capacities, \"commuters\" or \"joining\"."));
        }

        return new Scenario
        {
            Rules = rules.Value,
            Population = population,
            Commuters = (int)commuters,
            Days = days,
            IsCutShort = days < asked,
            Seed = seed,
            Traffic = traffic,
            Demand = demand.Value,
        };
    }

    private static int DaysUpTo(int most, SchemeRules rules) =>
        rules.LastDay is { } last ? new DateInterval(rules.FirstDay, last).Where(rules.IsServiceDay).Take(most).Count() : most;

    private static Outcome<double[][]> DemandOf(SchemeRules rules, Population population, int days, MorningTraffic? traffic)
    {
        var auctions = rules.Auctions;
        if (traffic is not null)
        {
            return population.Demand is null
                ? TrafficDemand.ByDayAndAuction(traffic, rules, days)
                : Refusal.Invalid("demand", "cannot be given together with traffic counts");
        }

        if (population.Demand?.Keys.FirstOrDefault(id => auctions.All(auction => auction.Id != id)) is { } unknown)
        {
            return Refusal.Invalid("demand", $"names {Text.Quote(unknown)}, which is not an auction of the scheme");
        }

        var places = RoundDemand.Busiest(rules, [.. auctions.Select(auction => (double)auction.Capacity)]);
        var travellers = (population.Commuters * population.Mean(group => group.Travel)) ?? (places / MorningTraffic.LaneShare);
        if (population.Demand is { } given)
        {
            var weights = auctions.Select(auction => given.GetValueOrDefault(auction.Id)).ToList();
            var perWeight = travellers / RoundDemand.Busiest(rules, weights);
            return new[] { weights.Select(weight => weight * perWeight).ToArray() };
        }

        var demand = new double[auctions.Count];
        for (var round = 0; round < rules.RoundsADay(); round++) RoundDemand.Spread(rules, round, travellers, demand);
        return new[] { demand };
    }

    private static SchemeDraft BuiltInScheme(Population population, MorningTraffic? traffic)
    {
        var travellers = (population.Commuters ?? BuiltInCommuters) * population.Mean(group => group.Travel);
        var places = Math.Max(1, (int)Math.Round(MorningTraffic.LaneShare * travellers / MorningTraffic.Hours));
        return new SchemeDraft
        {
            Name = "The built-in city",
            TimeZone = DateTimeZone.Utc,
            Auctions = MorningTraffic.Auctions(hour => traffic?.PlacesIn(hour) ?? places),
        };
    }
}
