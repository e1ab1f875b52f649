using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Cli.Hosting;
using KarmaLane.Ledger.Auditing;
using KarmaLane.People.Push;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Secrets;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Browser.Tests;

/// <summary>From the form that subscribes to a push service on loopback.</summary>
[Collection<InTheCity>]
public sealed class PushTests(City city, Postgres postgres)
{
    [Fact]
    public void The_stand_in_decrypts_the_example_in_RFC_8291()
    {
        var key = PushDevice.KeyAt(
            Bytes("BCVxsr7N_eNgVRqvHtD0zTZsEc6-VV-JvLexhqUzORcxaOzi6-AYWXvTBHm4bjyPjs7Vd8pZGH6SRpkNtoIAiw4"));
        key.D = Bytes("q1dXpw3UpT5VOmu_cf_v6ih07Aems3njxI-JWgLcM94");
        var body = Bytes(
            "DGv6ra1nlYgDCS1FRnbzlwAAEABBBP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLocInmYWAmS6TlzAC8wEqKK6PBru3jl7A_"
            + "yl95bQpu6cVPTpK4Mqgkf1CXztLVBSt2Ks3oZwbuwXPXLWyouBWLVWGNWQexSgSxsj_Qulcy4a-fN");

        var plain = new PushDevice(key, Bytes("BTBZMqHH6r4Tts7J_aSIgg")).Decrypt(body);

        Assert.Equal("When I grow up, I want to be a watermelon", plain);
    }

    [Fact]
    public async Task A_result_reaches_the_device_encrypted_and_signed_with_the_key_that_it_subscribed_to()
    {
        var scheme = await city.Node.NewScheme(commuters: 2);
        var phone = await Subscribe(scheme);

        await scheme.Play(("c1", "am8", 9), ("c2", "am8", 4));

        var push = Assert.Single(await phone.Inbox.Await(1));
        var notice = JsonNode.Parse(phone.Device.Decrypt(push.Body))!;
        Assert.Contains("4.00", $"{notice["body"]}");
        Assert.Equal($"/schemes/{scheme.Id}/me", $"{notice["path"]}");
        Assert.Equal("aes128gcm", push.Headers.ContentEncoding);
        Assert.InRange(int.Parse(push.Headers["TTL"]!, CultureInfo.InvariantCulture), 1, 28 * 86_400);

        var vapid = $"{push.Headers.Authorization}".Split(["vapid t=", ", k=", "."], StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((await phone.Browser.Get(Messages(scheme))).Find("data-key=\"([^\"]+)"), vapid[3]);
        using var sender = ECDsa.Create(PushDevice.KeyAt(Bytes(vapid[3])));
        var signed = Encoding.ASCII.GetBytes($"{vapid[0]}.{vapid[1]}");
        Assert.True(sender.VerifyData(signed, Bytes(vapid[2]), HashAlgorithmName.SHA256));
        Assert.StartsWith("mailto:", $"{JsonNode.Parse(Bytes(vapid[1]))!["sub"]}");
    }

    [Fact]
    public async Task A_busy_service_is_tried_again_a_silent_one_holds_nobody_up_and_a_gone_subscription_is_dropped()
    {
        var scheme = await city.Node.NewScheme(commuters: 2);
        var (busy, silent) = (await Subscribe(scheme, status: 429), await Subscribe(scheme, "c2", Inbox.Silence));
        Phone[] gone = [await Subscribe(scheme, status: 404), await Subscribe(scheme, status: 410)];

        await scheme.Play(("c1", "am8", 9), ("c2", "am8", 4));
        await busy.Inbox.Await(1);
        busy.Inbox.Status = 201;
        var attempts = await busy.Inbox.Await(2);

        Assert.Equal((1, 0), (silent.Inbox.All.Count, silent.Inbox.Abandoned));
        Assert.Single(attempts.DistinctBy(push => ($"{push.Headers["Topic"]}", busy.Device.Decrypt(push.Body))));
        await Wait.Until("those that are gone are dropped", async () => await Count("push_subscriptions", scheme) == 2);
        Assert.All(gone, phone => Assert.Single(phone.Inbox.All));

        await scheme.Operator.Delete("/commuters/c2").Ok();
        await scheme.Operator.Post("/commuters/c2/erase").Ok();
        Assert.Equal(0, await Count("messages", scheme, "account = 2"));
        Assert.Equal(1, await Count("push_subscriptions", scheme));
    }

    [Fact]
    public async Task A_push_that_waits_is_dropped_once_results_are_turned_off()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var busy = await Subscribe(scheme, status: 429);
        await scheme.Play(("c1", "am8", 9));
        await busy.Inbox.Await(1);

        await scheme.App.Put("/commuters/c1", new { notify = "off" }).Ok();

        await Wait.Until("it is given up", async () => await Count("messages", scheme) == 0);
        Assert.Equal(1, await Count("push_subscriptions", scheme));
    }

    [Fact]
    public async Task A_subscription_ends_when_it_is_turned_off_and_with_its_session()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var (kept, off) = (await Subscribe(scheme), await Subscribe(scheme));
        var (left, expired) = (await Subscribe(scheme), await Subscribe(scheme));
        var key = await city.Node.Admin.Post("/v1/keys", new { role = "commuter", scheme = scheme.Id, commuter = "c1" }).Ok();
        var revoked = await Subscribe(scheme, await city.SignIn(key["token"]), city.Receiver.Open(201));

        await off.Browser.Post($"/schemes/{scheme.Id}/me/push/off");
        await left.Browser.Post($"/schemes/{scheme.Id}/me/sign-out");
        await city.Node.Admin.Delete($"/v1/keys/{key["id"]}").Ok();
        await city.Node.Sql($"""
            UPDATE service.sessions SET expires_at = now()
            WHERE hash = (SELECT session FROM service.push_subscriptions WHERE endpoint = '{expired.Inbox.Url}')
            """);
        await scheme.Play(("c1", "am8", 9));

        await kept.Inbox.Await(1);
        await Wait.Until("all pushes are done", async () => await Count("messages", scheme) == 0);
        Assert.All([off, left, expired, revoked], phone => Assert.Empty(phone.Inbox.All));
        Assert.Equal(1, await Count("push_subscriptions", scheme));

        await kept.Browser.Post($"/schemes/{scheme.Id}/me/sign-out");
        await city.Node.Services.GetRequiredService<PushSubscriptions>().ForgetEnded();
        Assert.Equal(0, await Count("push_subscriptions", scheme));
    }

    [Fact]
    public async Task A_city_accounts_subscription_ends_when_it_is_unlinked()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var subject = $"{Guid.NewGuid()}";
        var subscriptions = city.Node.Services.GetRequiredService<PushSubscriptions>();
        await Subscribe(scheme, await city.SignInAtTheCity("c1"), city.Receiver.Open(201));
        await city.Node.Sql($"UPDATE service.profiles SET subject = '{subject}' WHERE scheme_id = {scheme.NumberInSql}");
        var linked = await Subscribe(scheme, await city.SignInAtTheCity(subject), city.Receiver.Open(201));
        await subscriptions.ForgetEnded();
        Assert.Equal(2, await Count("push_subscriptions", scheme));

        await linked.Browser.Post($"/schemes/{scheme.Id}/me/city-account/end");

        await subscriptions.ForgetEnded();
        Assert.Equal(1, await Count("push_subscriptions", scheme));
    }

    [Fact]
    public async Task Saving_the_pass_after_a_push_does_not_extend_the_session()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var phone = await Subscribe(scheme);
        var own = $"hash = (SELECT session FROM service.push_subscriptions WHERE scheme_id = {scheme.NumberInSql})";
        await city.Node.Sql($"UPDATE service.sessions SET seen_at = NULL WHERE {own}");

        foreach (var (page, isUse) in new[] { ("pass", false), ("plan", true) })
        {
            Assert.Equal(200, (await phone.Browser.Get($"/schemes/{scheme.Id}/me/{page}")).Status);
            Assert.Equal(isUse, await city.Node.Sql($"SELECT seen_at IS NOT NULL FROM service.sessions WHERE {own}"));
        }
    }

    [Fact]
    public async Task Another_server_is_refused_and_a_commuter_keeps_their_ten_newest_devices()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var first = await Subscribe(scheme);
        await using var stranger = await Receiver.Start();

        var refused = await Send(scheme, first with { Inbox = stranger.Open() });
        Assert.Equal(400, refused.Status);
        Assert.Contains("(endpoint)", refused.Text);
        await Send(scheme, first);
        Assert.Equal(1, await Count("push_subscriptions", scheme));

        for (var more = 0; more < 10; more++) await Subscribe(scheme);
        Assert.Equal(10, await Count("push_subscriptions", scheme));
        Assert.DoesNotContain(first.Inbox.Url, (await first.Browser.Get(Messages(scheme))).Text);
    }

    [Fact]
    public async Task Nodes_agree_on_one_key_which_outlasts_a_replaced_signing_key_but_not_a_lost_one()
    {
        var folder = postgres.NewFolder();
        await using var ledger = await OfflineLedger.Open(await postgres.NewDatabase(), folder, CancellationToken.None);
        var notary = ledger.GetRequiredService<Notary>();
        await notary.Start();
        var keys = new VapidKeys(ledger.GetRequiredService<Database>(), new SigningKeyFile(folder));

        var first = Assert.Single((await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => keys.PublicKey()))).Distinct());
        await notary.Replace("a test");
        Assert.Equal(first, await keys.PublicKey());

        File.Delete(Path.Combine(folder, SigningKeyFile.Name));
        await notary.Replace("a test");
        Assert.NotEqual(first, await keys.PublicKey());
    }

    private static byte[] Bytes(string text) => Base64Url.DecodeFromChars(text);

    private static string Messages(TestScheme scheme) => $"/schemes/{scheme.Id}/me/messages";

    private static Task<Seen> Send(TestScheme scheme, Phone phone) => phone.Browser.Post(
        $"/schemes/{scheme.Id}/me/push",
        ("endpoint", phone.Inbox.Url), ("p256dh", phone.Device.PublicKey), ("auth", phone.Device.AuthSecret));

    private static async Task<Phone> Subscribe(TestScheme scheme, Visitor browser, Inbox inbox)
    {
        var phone = new Phone(browser, PushDevice.New(), inbox);
        await browser.Get(Messages(scheme));
        Assert.Equal(Messages(scheme), (await Send(scheme, phone)).Location);
        return phone;
    }

    private async Task<Phone> Subscribe(TestScheme scheme, string commuter = "c1", int status = 201) =>
        await Subscribe(scheme, await city.SignIn((await scheme.As("commuter", commuter)).Token), city.Receiver.Open(status));

    private async Task<int> Count(string table, TestScheme scheme, string which = "true") => (int)(await city.Node.Sql(
        $"SELECT count(*)::int FROM service.{table} WHERE scheme_id = {scheme.NumberInSql} AND {which}"))!;

    private sealed record Phone(Visitor Browser, PushDevice Device, Inbox Inbox);
}
