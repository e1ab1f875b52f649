using KarmaLane.People.Inviting;
using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;
using KarmaLane.Rig.Mail;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Service.Tests.People.Mail;

/// <summary>A node that sends to a real server. The first part of an address tells the server how to answer.</summary>
public sealed class SmtpTests(SmtpTests.MailingNode node) : IClassFixture<SmtpTests.MailingNode>, IAsyncLifetime
{
    private MailServer Server => node.Server;

    public async ValueTask InitializeAsync()
    {
        node.Clock.Set("2027-02-28T18:00:00Z");
        await Server.Start();
    }

    public async ValueTask DisposeAsync()
    {
        await node.Sql("DELETE FROM service.messages");
        Server.Stop();
    }

    [Fact]
    public async Task Only_an_address_that_is_refused_for_good_is_shown_and_not_tried_again()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("all", "gone", "relayed", "full", "busy", "fine");
        await scheme.Operator.Put("/commuters/two", new { email = "a@example.org, b@example.org" }).Ok();
        Assert.Equal(6, await scheme.Invite());
        await Failing(scheme, 3);
        node.Clock.Set("2027-02-28T18:01:00Z");
        await Server.Inbox.Await(scheme.Address("busy"));

        var faults = (await scheme.Operator.Get("/commuters").Ok()).Items.Where(each => each["emailFault"] is not null);
        Assert.Equal(
            ["gone: 550 5.1.1 No such user", "two: Mail cannot be sent to such an address."],
            faults.Select(each => $"{each["id"]}: {each["emailFault"]}"));
        Assert.Equal(0, await scheme.Invite("gone", "relayed"));

        await node.Services.GetRequiredService<LinkRequests>().Ask(scheme.Address("gone"));
        await scheme.Play(("gone", "am7", 1), ("fine", "am7", 1));
        await Server.Inbox.Await(scheme.Address("fine"), count: 2);
        await Failing(scheme, 2);
        Assert.Equal(1, Server.Offers(scheme.Address("gone")));

        var corrected = await scheme.Operator.Put("/commuters/gone", new { email = scheme.Address("found") }).Ok();
        Assert.Null(corrected["emailFault"]);
        Assert.Equal(1, await scheme.Invite("gone"));
    }

    [Fact]
    public async Task A_mail_whose_receipt_was_lost_comes_again_under_the_same_id_and_holds_up_no_other()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("off", "unheard", "next");
        await scheme.Invite();
        await Failing(scheme, 1);
        Assert.Single(Server.Inbox.For(scheme.Address("next")));
        node.Clock.Set("2027-02-28T18:01:00Z");
        await node.AllSent(scheme);

        var copies = Server.Inbox.For(scheme.Address("unheard"));
        Assert.Equal((2, 1), (copies.Count, copies.DistinctBy(mail => mail.Id).Count()));
        Assert.Single((await node.Admin.Get($"/v1/keys?scheme={scheme.Id}&commuter=unheard").Ok()).Items);
    }

    [Fact]
    public async Task A_mail_that_cannot_be_written_waits_and_holds_up_no_other()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("all", "ann");
        await node.Sql(
            $"""
            INSERT INTO service.messages
                (id, scheme_id, account, channel, address, kind, content, queued_at, due_at, expires_at, attempts)
            SELECT gen_random_uuid(), {scheme.NumberInSql}, 1, 'mail', '{scheme.Address("ann")}', kind, 'damaged',
                   '2027-01-01'::timestamptz + place * interval '1 s', '2027-01-01', '2028-01-01', 0
            FROM unnest(ARRAY['result', 'of-a-later-release', 'sign-in']) WITH ORDINALITY kinds (kind, place)
            """);

        await Failing(scheme, 2);
        Assert.StartsWith("Your sign-in link", Assert.Single(Server.Inbox.For(scheme.Address("ann"))).Subject);
    }

    [Fact]
    public async Task A_server_that_stalls_holds_up_no_bid_settlement_or_erasure()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("all", "stalled");
        await scheme.Invite();
        await Wait.Until("the server stalls", () => Server.Offers(scheme.Address("stalled")) == 1);

        await scheme.Play(("stalled", "am7", 1));
        await node.Announced(scheme);
        Assert.Equal(2, await node.MailWaiting(scheme, "fault IS NULL"));
        await scheme.Operator.Post("/commuters/stalled/erase").Ok();
        Assert.Equal(0, await node.MailWaiting(scheme));
    }

    [Fact]
    public async Task A_mail_that_one_node_is_sending_is_not_given_to_another()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("off", "stalled");
        await scheme.Invite();
        await Wait.Until("the server stalls", () => Server.Offers(scheme.Address("stalled")) == 1);

        var another = ActivatorUtilities.CreateInstance<Dispatcher>(node.Services);
        Assert.False(await another.SendSome(new IdleChannel(), TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task What_waited_for_the_server_is_sent_unless_it_is_no_longer_wanted_or_true()
    {
        Server.Stop();
        var scheme = await node.NewScheme();
        await scheme.Enrol("all", "told", "late", "shut", "quit", "moved", "erased");
        await scheme.Play(
            ("shut", "am8", 9), ("told", "am8", 1), ("quit", "am8", 1), ("moved", "am8", 1), ("erased", "am8", 1),
            ("late", "am7", 1));
        await Failing(scheme, 6);
        Assert.Equal(6, (await node.Admin.Get("/metrics").Ok()).Metric("karmalane_messages_waiting", scheme.Id));

        await scheme.App.Put("/commuters/quit", new { notify = "off" }).Ok();
        await scheme.App.Put("/commuters/moved", new { email = scheme.Address("elsewhere") }).Ok();
        await scheme.Operator.Post("/commuters/erased/erase").Ok();
        Assert.Equal(0, await node.MailWaiting(scheme, "address LIKE 'erased%'"));
        await scheme.Operator.Post("/days/2027-03-01/auctions/am8/refund", new { reason = "Ice", closeLane = true }).Ok();
        await node.Announced(scheme);
        await Failing(scheme, 6);
        await Server.Start();

        // 08:30 in Chicago, when am7 is over.
        node.Clock.Set("2027-03-01T14:30:00Z");
        await node.AllSent(scheme);
        Assert.Equal(
            ["moved: Your e-mail address was changed", "shut: The lane is closed", "told: No place"],
            Server.Inbox.All().Where(mail => mail.To.Contains(scheme.Id))
                .Select(mail => $"{mail.To.Split('.')[0]}: {mail.Subject.Split(" on ")[0]}").Order());
    }

    // With the clock stopped, each of them then stays as it is.
    private Task Failing(TestScheme scheme, int count) => Wait.Until(
        $"{count} mails have failed, and no other waits",
        async () => await node.MailWaiting(scheme, "fault IS NOT NULL") == count && await node.MailWaiting(scheme) == count);

    private sealed class IdleChannel : IChannel
    {
        public string Name => Letter.Channel;

        public Task Send(IReadOnlyList<Message> messages, Func<Message, Delivery, Task> report, CancellationToken cancellation) =>
            Task.CompletedTask;
    }

    public sealed class MailingNode(Postgres postgres) : TestNode(postgres)
    {
        public MailServer Server { get; } = new();

        public override ValueTask InitializeAsync()
        {
            Mail = new(SmtpServer.Parse(Server.Url), "lanes@example.org");
            return base.InitializeAsync();
        }

        public override async ValueTask DisposeAsync()
        {
            await base.DisposeAsync();
            Server.Dispose();
        }
    }
}
