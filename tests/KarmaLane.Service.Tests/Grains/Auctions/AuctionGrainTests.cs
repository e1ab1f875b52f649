using KarmaLane.Grains.Auctions;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Schemes;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using Orleans.Core.Internal;

namespace KarmaLane.Service.Tests.Grains.Auctions;

public class AuctionGrainTests : OnSharedNode
{
    private const int Commuters = 5;

    [Fact]
    public async Task The_turnout_counts_bids_and_plans_while_the_day_is_open()
    {
        var scheme = await NewScheme();
        await Bid(scheme, "c1", "am7", 3);
        await Bid(scheme, "c2", "am8", 2);
        await scheme.App.Put("/commuters/c2/plan", new { mon = new { auction = "am7", urgency = 0.5 } }).Ok();
        await scheme.App.Put("/commuters/c3/plan", new { mon = new { auction = "am7", urgency = 0.5 } }).Ok();

        Assert.Equal(new Demand(Placed: 1, Planned: 1), await DemandFor(scheme, "am7"));
        Assert.Equal(new Demand(Placed: 1, Planned: 0), await DemandFor(scheme, "am8"));

        // A count is kept for a moment.
        await Bid(scheme, "c3", "am7", 1);
        await Wait.Until("the new bid is counted", async () => await DemandFor(scheme, "am7") == new Demand(2, 0));
    }

    [Fact]
    public async Task Nobody_may_pass_until_the_day_has_settled()
    {
        var scheme = await NewScheme();
        await Bid(scheme, "c1", "am7", 3);
        Assert.Empty(await Allowed(scheme, "am7"));

        await scheme.Play();

        Assert.Equal(["c1"], await Allowed(scheme, "am7"));
    }

    [Fact]
    public async Task A_grain_that_was_deactivated_reads_its_winners_from_the_log()
    {
        var scheme = await NewScheme();
        await scheme.Play(("c1", "am7", 1), ("c2", "am7", 3), ("c3", "am8", 2), ("c4", "am7", 2), ("c5", "am8", 1));
        Assert.Equal(["c2", "c4"], await Allowed(scheme, "am7"));
        Assert.Equal(["c3"], await Allowed(scheme, "am8"));

        await Deactivate(scheme, "am7");
        await Deactivate(scheme, "am8");

        Assert.Equal(["c2", "c4"], await Allowed(scheme, "am7"));
        Assert.Equal(["c3"], await Allowed(scheme, "am8"));
    }

    [Fact]
    public async Task A_grain_that_vanishes_before_the_close_loses_no_bid()
    {
        var scheme = await NewScheme();
        await Bid(scheme, "c1", "am7", 30);
        await Bid(scheme, "c2", "am7", 10);
        Assert.Equal(2, (await DemandFor(scheme, "am7")).Placed);

        await Deactivate(scheme, "am7");
        await Bid(scheme, "c3", "am7", 20);
        Assert.Equal(3, (await DemandFor(scheme, "am7")).Placed);
        await Deactivate(scheme, "am7");
        await scheme.Play();

        // Two winners pay the losing 10, and the three who bid share the 20.
        Assert.Equal([96.666666m, 106.666666m, 96.666666m, 100m, 100m], await scheme.Balances());
        Assert.Equal(["c1", "c3"], await Allowed(scheme, "am7"));
    }

    private static Task<Reply> Bid(TestScheme scheme, string commuter, string auction, decimal amount) =>
        scheme.App.Put($"/days/{Monday}/bids/{commuter}", new { auction, amount }).Ok();

    /// <summary>Those whom the roadside lets pass on Monday.</summary>
    private static async Task<List<string>> Allowed(TestScheme scheme, string auction)
    {
        var roadside = await scheme.As("roadside");
        List<string> allowed = [];
        for (var number = 1; number <= Commuters; number++)
        {
            var access = await roadside.Get($"/days/{Monday}/auctions/{auction}/access?plate=KL-{number}").Ok();
            if ((bool)access.Json["allowed"]!) allowed.Add($"c{number}");
        }

        return allowed;
    }

    private async Task<TestScheme> NewScheme()
    {
        var scheme = await Node.NewScheme();
        var rows = Enumerable.Range(1, Commuters).Select(number => $"c{number},KL-{number}");
        await scheme.Import($"id,plate\n{string.Join('\n', rows)}").Ok();
        return scheme;
    }

    private async Task<SchemeState> StateOf(TestScheme scheme) =>
        (await Node.Services.GetRequiredService<SchemeCache>().Find(scheme.Id))!;

    private async Task<Demand> DemandFor(TestScheme scheme, string auction)
    {
        var turnout = await Node.Services.GetRequiredService<AuctionClient>().TurnoutOf(await StateOf(scheme), Commuters);
        return turnout!.Auctions[auction];
    }

    /// <summary>Ends the activation of Monday's auction, which must be live.</summary>
    private async Task Deactivate(TestScheme scheme, string auction)
    {
        var grains = Node.Services.GetRequiredService<IGrainFactory>();
        var grain = new AuctionKey((await StateOf(scheme)).Id, new LocalDate(2027, 3, 1), auction).In(grains);
        Assert.True(await IsLive());

        await grain.AsReference<IGrainManagementExtension>().DeactivateOnIdle();
        await Wait.Until($"the grain of {auction} is gone", async () => !await IsLive());

        async Task<bool> IsLive() =>
            await grains.GetGrain<IManagementGrain>(0).GetGrainActivationCount((GrainReference)grain) > 0;
    }
}
