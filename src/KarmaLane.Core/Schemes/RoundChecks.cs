using NodaTime;

namespace KarmaLane.Core.Schemes;

/// <summary>What makes a day's rounds and cut-offs impossible.</summary>
internal static class RoundChecks
{
    private static readonly LocalDate AnyDay = new(2000, 1, 2);

    public static IEnumerable<Refusal> Of(SchemeRules rules) => rules.Rounds switch
    {
        null => OfAuctions(rules),
        { Count: 0 or > Limits.Rounds } => [Refusal.Invalid("rounds", $"must list from 1 to {Limits.Rounds} rounds")],
        var rounds => OfNames(rounds).Concat(OfAuctions(rules)).Concat(OfOrder(rules, rounds)),
    };

    private static IEnumerable<Refusal> OfNames(IReadOnlyList<RoundRules> rounds)
    {
        var ids = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, round) in rounds.Index())
        {
            var at = $"rounds[{index}]";
            if (Text.FaultInId(round.Id) is { } idFault) yield return Refusal.Invalid($"{at}.id", idFault);
            if (!ids.Add(round.Id)) yield return Refusal.Invalid($"{at}.id", $"repeats {round.Id}");
            if (Text.FaultInLine(round.Name) is { } nameFault) yield return Refusal.Invalid($"{at}.name", nameFault);
        }
    }

    private static IEnumerable<Refusal> OfAuctions(SchemeRules rules)
    {
        foreach (var (index, auction) in rules.Auctions.Index())
        {
            if (rules.FindRound(auction.Round) is not { } place)
            {
                yield return UnknownRound($"auctions[{index}].round", auction.Round, rules);
                continue;
            }

            var round = rules.RoundAt(place);
            if (round?.DayBefore == true || (round?.Cutoff ?? rules.Cutoff) <= auction.From) continue;
            var cause = $"must be no later than the start of auction {auction.Id}";
            yield return round is null
                ? Refusal.Invalid("cutoff", cause)
                : Refusal.Invalid($"rounds[{place}].cutoff", $"{cause}. For the evening before, set \"dayBefore\" to true");
        }
    }

    private static IEnumerable<Refusal> OfOrder(SchemeRules rules, IReadOnlyList<RoundRules> rounds)
    {
        foreach (var (index, round) in rounds.Index())
        {
            if (rules.AuctionsIn(index).Count == 0)
            {
                var cause = $"has no auction. Give one the \"round\" {round.Id}, or remove it";
                yield return Refusal.Invalid($"rounds[{index}]", cause);
            }

            if (index > 0 && round.LocalCutoffOn(AnyDay) <= rounds[index - 1].LocalCutoffOn(AnyDay))
            {
                var cause = $"must be later than that of round {rounds[index - 1].Id}";
                yield return Refusal.Invalid($"rounds[{index}].cutoff", cause);
            }
        }

        if (rounds[0].LocalCutoffOn(AnyDay.PlusDays(1)) <= rounds[^1].LocalCutoffOn(AnyDay))
        {
            yield return Refusal.Invalid(
                "rounds[0].cutoff", $"must be later than that of round {rounds[^1].Id} of the service day before");
        }
    }

    private static Refusal UnknownRound(string field, string? id, SchemeRules rules)
    {
        if (rules.Rounds is null) return Refusal.Invalid(field, $"is {Text.Quote(id)}, but the scheme lists no \"rounds\"");

        var given = id is null ? "" : $", not {Text.Quote(id)}";
        return Refusal.Invalid(field, $"must be one of {string.Join(", ", rules.Rounds.Select(round => round.Id))}{given}");
    }
}
