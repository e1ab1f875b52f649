using System.Diagnostics.Metrics;
using KarmaLane.Core;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Model;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Service.Tests.Ledger.Bidding;

public class BidWriterTests : OnSharedNode
{
    [Fact]
    public async Task A_bid_of_another_day_or_epoch_is_neither_written_nor_counted()
    {
        var scheme = await Node.NewScheme(commuters: 3);
        var state = (await Node.Services.GetRequiredService<SchemeCache>().Find(scheme.Id))!;
        await using var own = new ServiceCollection().AddMetrics().BuildServiceProvider();
        var (meters, counted) = (own.GetRequiredService<IMeterFactory>(), 0L);
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == meters && instrument.Name == "karmalane.bids") listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((_, bids, _, _) => counted += bids);
        listener.Start();
        var writer = new BidWriter(
            Node.Services.GetRequiredService<Database>(), new LedgerMetrics(meters), Node.Services.GetRequiredService<LocalMember>());
        var bid = new SealedBid(state.Open, Account: 1, "am7", new Karma(5), null, View: 0, state.Revision.Epoch);

        SealedBid[] group =
        [
            bid,
            bid with { Account = 2, Round = new(state.OpenDay.PlusDays(1)) },
            bid with { Account = 3, Epoch = 7 },
            bid with { Account = 4, Round = new(state.OpenDay, 1) },
        ];
        var refusals = await Task.WhenAll(group.Select(each => writer.Record(state.Id, each).AsTask()));

        Assert.Equal(
            [null, RefusalCode.DayClosed, RefusalCode.Unavailable, RefusalCode.DayClosed],
            refusals.Select(outcome => outcome.Refusal?.Code));
        Assert.Equal("1", await Node.Sql($"SELECT string_agg(account::text, ',') FROM service.bids WHERE scheme_id = {state.Id}"));
        Assert.Equal(1, counted);
    }
}
