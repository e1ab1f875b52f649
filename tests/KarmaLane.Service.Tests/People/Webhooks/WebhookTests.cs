using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using KarmaLane.Ledger.Auditing;
using KarmaLane.People.Webhooks;
using KarmaLane.Storage.Backups;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Secrets;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using StandardWebhooks;
using StandardWebhooks.Diagnostics;

namespace KarmaLane.Service.Tests.People.Webhooks;

/// <summary>A node that may call loopback, and the server there that it calls.</summary>
public sealed class WebhookNode(Postgres postgres) : TestNode(postgres)
{
    public Receiver Receiver { get; private set; } = null!;

    public override async ValueTask InitializeAsync()
    {
        Receiver = await Receiver.Start();
        Web = Web with { AllowsPrivateWebhooks = true };
        await base.InitializeAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await Receiver.DisposeAsync();
    }
}

public sealed class WebhookTests(WebhookNode node, Postgres postgres) : IClassFixture<WebhookNode>
{
    [Fact]
    public async Task A_webhook_gets_what_a_listener_hears_under_a_signature_that_another_library_accepts()
    {
        var scheme = await node.NewScheme(commuters: 3, TestNode.Rules(TestNode.ThereAndBack, new { lastDay = "2027-03-01" }));
        var hook = await Add(scheme);
        using var stream = await Api.Http.GetStreamAsync($"{scheme.Public.Root}/events");
        await using var listener = SseParser.Create(stream).EnumerateAsync().Skip(1).GetAsyncEnumerator();

        foreach (var (auction, count) in new[] { ("am8", 2), ("pm5", 4) })
        {
            await scheme.Play(("c1", auction, 9), ("c2", auction, 4));
            foreach (var post in (await hook.Inbox.Await(count)).TakeLast(2))
            {
                Assert.True(await listener.MoveNextAsync());
                Assert.Equal(["type", "timestamp", "data"], post.Json.AsObject().Select(field => field.Key));
                Assert.Equal(listener.Current.EventType, $"{post.Json["type"]}");
                Assert.True(JsonNode.DeepEquals(JsonNode.Parse(listener.Current.Data), post.Json["data"]), post.Text);
                hook.Verify(post);
                Assert.Throws<WebhookVerificationException>(() => hook.Verify(post with { Body = [.. post.Body, 32] }));
            }
        }

        Assert.Equal(["day-settled", "day-opened", "day-settled", "scheme-ended"], hook.Types);
    }

    [Fact]
    public async Task A_round_that_settled_before_its_opening_was_announced_is_announced_as_it_opened()
    {
        var scheme = await node.NewScheme(commuters: 2);
        var hook = await Add(scheme);
        await scheme.Play();
        var opened = (await hook.Inbox.Await(2))[1];
        await scheme.Play(("c1", "am8", 9), ("c2", "am8", 4));
        await hook.Inbox.Await(4);
        await Wait.Until("all are done", async () => (await Deliveries(scheme, hook)).All(each => each.NextAttempt is null));

        await node.Sql($"""
            DELETE FROM service.messages WHERE scheme_id = {scheme.NumberInSql};
            UPDATE service.announced SET entry = -1 WHERE scheme_id = {scheme.NumberInSql}
            """);

        var again = (await hook.Inbox.Await(8)).Skip(4).Single(post => IdOf(post) == IdOf(opened));
        Assert.Equal(opened.Text, again.Text);
    }

    [Fact]
    public async Task A_refused_event_is_tried_again_under_one_id_and_no_redirect_is_followed()
    {
        var scheme = await node.NewScheme();
        var (hook, elsewhere) = (await Add(scheme, status: 307), node.Receiver.Open());
        hook.Inbox.Location = elsewhere.Url;

        await scheme.Play();
        await Outcomes(scheme, hook, each => each is { Fault: "It answered 307, and redirects are not followed." });
        hook.Inbox.Status = 204;
        await Outcomes(scheme, hook, each => each is { Fault: null, NextAttempt: null, Attempts: > 1 });

        Assert.Empty(elsewhere.All);
        Assert.Equal(2, hook.Inbox.All.DistinctBy(post => (IdOf(post), post.Text)).Count());
        Assert.All(hook.Inbox.All, hook.Verify);
    }

    [Fact]
    public async Task A_silent_receiver_holds_up_no_settlement_and_no_other_receiver()
    {
        var scheme = await node.NewScheme();
        var (silent, prompt) = (await Add(scheme, Inbox.Silence), await Add(scheme));
        await scheme.Play();
        await silent.Inbox.Await(1);

        await scheme.Play();

        await prompt.Inbox.Await(4);
        Assert.Equal(0, silent.Inbox.Abandoned);
        await Wait.Until("it is given up on", async () =>
            (await Deliveries(scheme, silent)).Exists(each => each.Fault == "No answer came within 10 seconds."));
        await scheme.Operator.Delete($"/webhooks/{silent.Id}").Ok();
    }

    [Fact]
    public async Task A_deleted_webhook_is_sent_nothing_more_and_a_list_shows_no_secret()
    {
        var (scheme, other) = (await node.NewScheme(), await node.NewScheme());
        var (deleted, kept) = (await Add(scheme, status: 500), await Add(scheme));
        await scheme.Play();
        await deleted.Inbox.Await(2);

        await other.Operator.Delete($"/webhooks/{deleted.Id}").Refused(404, "not_found");
        await scheme.Operator.Delete($"/webhooks/{deleted.Id}").Ok();
        await scheme.Play();
        await kept.Inbox.Await(4);

        Assert.Empty(await Deliveries(scheme, deleted));
        var listed = Assert.Single((await scheme.Operator.Get("/webhooks").Ok()).Items);
        Assert.Equal(["id", "url", "createdAt"], listed.AsObject().Select(field => field.Key));
        Assert.Equal(($"{kept.Id}", kept.Inbox.Url), ($"{listed["id"]}", $"{listed["url"]}"));
        Assert.Contains("Deleted a webhook to 127.0.0.1\"", (await scheme.Operator.Get("/actions").Ok()).Text);
    }

    [Fact]
    public async Task A_scheme_has_at_most_twenty()
    {
        var scheme = await node.NewScheme();
        var url = node.Receiver.Open().Url;

        var replies = await Task.WhenAll(Enumerable.Range(0, 22).Select(_ => scheme.Operator.Post("/webhooks", new { url })));

        Assert.Equal((20, 2), (replies.Count(reply => reply.Status == 200), replies.Count(reply => reply.Status == 409)));
        await scheme.Operator.Post("/webhooks", new { }).Refused(400, "invalid_request", "url");
    }

    [Fact]
    public async Task A_secret_and_a_waiting_event_outlast_a_new_signing_key_and_a_restore_and_retries_end_after_a_day()
    {
        await using var first = new WebhookNode(postgres);
        await first.InitializeAsync();
        var scheme = await first.NewScheme();
        var (late, dead) = (await Add(scheme, status: 503), await Add(scheme, status: 503));
        await scheme.Play();
        await Outcomes(scheme, late, each => each.Fault is not null, first);
        await Outcomes(scheme, dead, each => each.Fault is not null, first);
        var stored = (byte[])(await first.Sql($"SELECT secret FROM service.webhooks WHERE id = '{late.Id}'"))!;
        Assert.Equal(-1, stored.AsSpan().IndexOf(Convert.FromBase64String(late.Secret["whsec_".Length..])));

        await first.Services.GetRequiredService<Notary>().Replace("a test");
        await using var second = new WebhookNode(postgres) { Database = await postgres.NewDatabase() };
        await Restore(first, second);
        await first.Stop();
        late.Inbox.Status = 200;
        await second.InitializeAsync();

        await Outcomes(scheme, late, each => each is { Fault: null, NextAttempt: null }, second);
        Assert.All(late.Inbox.All, late.Verify);
        var now = SystemClock.Instance.GetCurrentInstant();
        second.Clock.Set(now + Duration.FromHours(23));
        await Outcomes(scheme, dead, each => each.Fault is not null && each.NextAttempt > now + Duration.FromHours(23), second);

        // An attempt that is under way sets its retry by the new time, so the clock must go on.
        second.Clock.Set(now + Duration.FromHours(24));
        await Wait.Until("both are given up", async () =>
        {
            second.Clock.Set(second.Clock.GetCurrentInstant() + Duration.FromSeconds(2));
            return (await Deliveries(scheme, dead, second)).Count(each => each is { Fault: not null, NextAttempt: null }) == 2;
        });
        Assert.True(second.Clock.GetCurrentInstant() < now + Duration.FromHours(25));
    }

    private static string IdOf(Received post) => post.Headers["webhook-id"]!;

    private static async Task Restore(TestNode from, TestNode to)
    {
        using var backup = new MemoryStream();
        var source = from.Services.GetRequiredService<Database>();
        await BackupWriter.Write(source, new SigningKeyFile(from.Folder), backup, CancellationToken.None);
        await using var target = new Database(to.Database);
        using var reader = BackupReader.Open(backup);
        await reader.Restore(target, new SigningKeyFile(to.Folder), CancellationToken.None);
    }

    private async Task<Hook> Add(TestScheme scheme, int status = 200)
    {
        var inbox = node.Receiver.Open(status);
        var added = await scheme.Operator.Post("/webhooks", new { url = inbox.Url }).Ok();
        return new Hook(Guid.Parse(added["id"]!), added["secret"]!, inbox);
    }

    private async Task<List<WebhookDelivery>> Deliveries(TestScheme scheme, Hook hook, TestNode? on = null)
    {
        var number = (int)(await (on ?? node).Sql($"SELECT {scheme.NumberInSql}"))!;
        return await (on ?? node).Services.GetRequiredService<WebhookDeliveries>().Latest(number, hook.Id, 10);
    }

    /// <summary>Waits until both events of one settlement have fared so.</summary>
    private Task Outcomes(TestScheme scheme, Hook hook, Func<WebhookDelivery, bool> fared, TestNode? on = null) =>
        Wait.Until("both events have fared as expected", async () => (await Deliveries(scheme, hook, on)).Count(fared) == 2);

    private sealed record Hook(Guid Id, string Secret, Inbox Inbox)
    {
        public IEnumerable<string> Types => Inbox.All.Select(post => $"{post.Json["type"]}");

        public void Verify(Received post) =>
            new StandardWebhook(Secret, WebhookConfigurationOptions.StandardWebhooks).Verify(post.Text, post.Headers);
    }
}

public sealed class PrivateWebhookTests : OnSharedNode
{
    [Fact]
    public async Task A_private_address_is_refused_unless_allowed()
    {
        await using var receiver = await Receiver.Start();
        var scheme = await Node.NewScheme();

        await scheme.Operator.Post("/webhooks", new { url = receiver.Open().Url })
            .Refused(400, "invalid_request", "--allow-private-webhooks on");

        Assert.Empty((await scheme.Operator.Get("/webhooks").Ok()).Items);
    }
}
