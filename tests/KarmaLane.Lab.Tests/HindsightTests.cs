using CsCheck;

namespace KarmaLane.Lab.Tests;

public class HindsightTests
{
    [Fact]
    public void The_best_bargains_are_taken_first_and_the_last_in_part()
    {
        // The free offer, then 9 for 3 karma, then half of 8 for 4.
        Offer[] offers = [new(1, 5), new(8, 4), new(0, 1), new(9, 3), new(2, 0)];

        Assert.Equal(new Hindsight(Value: 15, Multiplier: 2), Hindsight.Of(offers, budget: 5));
    }

    [Fact]
    public void The_dual_meets_the_bound_at_its_multiplier_and_is_above_it_elsewhere() => (
        from offers in Gen.Select(Gen.Int[0, 9], Gen.Int[0, 9], (value, price) => new Offer(value, price)).Array[0, 30]
        from budget in Gen.Int[0, 100]
        from other in Gen.Double[0, 10]
        select (offers, budget, other)).Holds(each =>
        {
            var (value, multiplier) = Hindsight.Of(each.offers, each.budget);

            Assert.Equal(value, Hindsight.Dual(each.offers, each.budget, multiplier), tolerance: 1e-9);
            Assert.True(Hindsight.Dual(each.offers, each.budget, each.other) >= value - 1e-9);
        });
}
