using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using static System.FormattableString;

namespace KarmaLane.Core.Warnings;

/// <summary>
/// The paper's conditions on ε, the bounds on μ and k₁. They are stated for an endless horizon and with constants that a city
/// cannot know, so each is checked here as a ratio, with room on both sides of the defaults.
/// </summary>
internal static class PacingWarnings
{
    // Below this many possible amounts, bids that differ in urgency often round to the same micro-karma.
    private const double FewestAmounts = 1_000;

    public static IEnumerable<string> For(SchemeRules rules) =>
        Failures(rules).Select(failure => $"{failure} Pacing and the endowment can change only until a commuter joins.");

    private static IEnumerable<string> Failures(SchemeRules rules)
    {
        var (initial, min, max, step) = rules.Pacing;
        var endowment = rules.Endowment.ToDouble();
        var topBid = rules.LargestTimeSaving() / initial;
        var leastTopBid = rules.Auctions.Min(auction => auction.TimeSaving) / initial;

        if (topBid > endowment * 1.001)
        {
            yield return Invariant($"The advice for an urgent trip is {topBid:G4} karma, more than the endowment of {endowment:G7}, so ")
                + "balances decide who wins and urgency does not. Lower the largest \"timeSaving\", or raise \"pacing.initialMultiplier\".";
        }

        if (leastTopBid < new Karma(1).ToDouble() * FewestAmounts)
        {
            yield return "Advised bids are so small that many round to the same amount and go to the lot. "
                + "Raise the smallest \"timeSaving\" or \"endowment\", or lower \"pacing.initialMultiplier\".";
        }

        // The paper's "vanishing box": spending everything moves μ by only ε·k₁.
        if (step * endowment < initial / 20)
        {
            yield return Invariant($"The step is so small that spending a whole endowment moves the multiplier by {step * endowment / initial:0.##%}, so ")
                + "the advice cannot adapt, and frequent bidders run out of karma. Raise \"pacing.step\", or leave it out.";
        }

        if (step * Math.Min(topBid, endowment) > initial * 0.75)
        {
            yield return "The step is so large that one win can nearly halve a commuter's next bid, so bids follow recent luck "
                + "more than urgency. Lower \"pacing.step\", or leave it out.";
        }

        if (min > initial / 2)
        {
            yield return "The lowest multiplier is too near the first, so the advice cannot rise for commuters who save up. "
                + "Set \"pacing.minMultiplier\" to half of \"pacing.initialMultiplier\" or less, or leave it out.";
        }

        // With a dividend, μ never passes μ₁ + ε·k₁, so a bound above that is never met.
        var needed = rules.Redistribution.To == Recipients.Nobody ? 2 * initial : Math.Min(2 * initial, initial + (step * endowment));
        if (max < needed)
        {
            yield return "The highest multiplier is too near the first, so the advice cannot fall for commuters who overspend. "
                + Invariant($"Set \"pacing.maxMultiplier\" to {needed:G4} or more, or leave it out.");
        }
    }
}
