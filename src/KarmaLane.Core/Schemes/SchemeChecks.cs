using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using NodaTime;

namespace KarmaLane.Core.Schemes;

/// <summary>What makes a scheme's rules impossible.</summary>
public static class SchemeChecks
{
    public static IEnumerable<Refusal> Of(SchemeRules rules) =>
        OfBasics(rules).Concat(OfAuctions(rules)).Concat(RoundChecks.Of(rules))
            .Concat(Of(rules.Redistribution)).Concat(Of(rules.Pacing));

    public static Refusal? OfCapacity(string field, int capacity) =>
        capacity is >= 0 and <= Limits.Accounts ? null : Refusal.Invalid(field, $"must be from 0 to {Limits.Accounts}");

    internal static Refusal? OfEndowment(Karma endowment) => endowment > Karma.Zero && endowment <= Limits.Amount
        ? null
        : Refusal.Invalid("endowment", $"must be above 0 and at most {Limits.Amount.ToShortString()}");

    private static IEnumerable<Refusal> OfBasics(SchemeRules rules)
    {
        if (Text.FaultInLine(rules.Name) is { } fault) yield return Refusal.Invalid("name", fault);
        if (OfEndowment(rules.Endowment) is { } refusal) yield return refusal;
        if (rules.ServiceDays.Count == 0) yield return Refusal.Invalid("serviceDays", "must list at least one weekday");
        if (OfLastDay(rules) is { } tooEarly) yield return tooEarly;
        if (rules.Holidays.Count > Limits.Holidays) yield return Refusal.Invalid("holidays", $"must list at most {Limits.Holidays} dates");
    }

    private static Refusal? OfLastDay(SchemeRules rules)
    {
        if (rules.LastDay is not { } last || rules.ServiceDays.Count == 0) return null;
        var first = rules.ServiceDayFrom(rules.FirstDay);
        return last < first ? Refusal.Invalid("lastDay", $"must not be before the first service day, {first.ToIso()}") : null;
    }

    private static IEnumerable<Refusal> OfAuctions(SchemeRules rules)
    {
        var ids = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, auction) in rules.Auctions.Index())
        {
            var at = $"auctions[{index}]";
            if (Text.FaultInId(auction.Id) is { } idFault) yield return Refusal.Invalid($"{at}.id", idFault);
            if (!ids.Add(auction.Id)) yield return Refusal.Invalid($"{at}.id", $"repeats {auction.Id}");
            if (Text.FaultInLine(auction.Name) is { } nameFault) yield return Refusal.Invalid($"{at}.name", nameFault);
            if (OfCapacity($"{at}.capacity", auction.Capacity) is { } refusal) yield return refusal;
            if (auction.TimeSaving is not (>= 1e-6 and <= 1e6)) yield return Refusal.Invalid($"{at}.timeSaving", "must be from 0.000001 to 1000000");
            if (auction.To == auction.From && auction.To != LocalTime.Midnight)
            {
                yield return Refusal.Invalid($"{at}.to", "must differ from \"from\". An earlier time means the next date");
            }
        }
    }

    private static IEnumerable<Refusal> Of(Redistribution redistribution)
    {
        const string SeasonDays = "redistribution.seasonDays";
        if (redistribution.Ceiling <= Karma.Zero) yield return Refusal.Invalid("redistribution.ceiling", "must be above 0, or null for none");
        if (redistribution is { To: Recipients.Nobody, SeasonDays: not (>= 1 and <= Limits.SeasonDays) })
        {
            yield return Refusal.Invalid(SeasonDays, $"must be from 1 to {Limits.SeasonDays} when the dividend goes to nobody");
        }

        if (redistribution is { To: not Recipients.Nobody, SeasonDays: not null })
        {
            yield return Refusal.Invalid(SeasonDays, "applies only when the dividend goes to nobody");
        }
    }

    private static IEnumerable<Refusal> Of(PacingParameters pacing)
    {
        var (initial, min, max, step) = pacing;
        foreach (var (name, value) in new[] { ("initialMultiplier", initial), ("minMultiplier", min), ("maxMultiplier", max), ("step", step) })
        {
            if (value is not (> 0 and <= 1e30)) yield return Refusal.Invalid($"pacing.{name}", "must be above 0 and at most 1e30");
        }

        if (min > max) yield return Refusal.Invalid("pacing.minMultiplier", "must be no more than \"maxMultiplier\"");
        if (initial < min || initial > max) yield return Refusal.Invalid("pacing.initialMultiplier", "must lie between \"minMultiplier\" and \"maxMultiplier\"");
    }
}
