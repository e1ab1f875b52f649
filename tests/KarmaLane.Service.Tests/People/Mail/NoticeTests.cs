using System.Text.Json.Nodes;
using KarmaLane.People.Notices;
using KarmaLane.Rig.Mail;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace KarmaLane.Service.Tests.People.Mail;

public sealed class NoticeTests(TestNode node) : IClassFixture<TestNode>, IAsyncLifetime
{
    private const string Monday = "2027-03-01";

    private readonly MailFolder _outbox = MailFolder.Of(node);

    public ValueTask InitializeAsync()
    {
        node.Clock.Set("2027-02-28T18:00:00Z");
        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Each_bidder_is_told_what_they_chose_to_hear_and_never_their_bid()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("all", "winner", "loser", "idle");
        await scheme.Enrol("wins", "glad", "spared");
        await scheme.Operator.Put("/commuters/silent", new { email = scheme.Address("silent") }).Ok();
        await scheme.Play(
            ("winner", "am7", 31.17m), ("glad", "am7", 20), ("loser", "am7", 12), ("spared", "am7", 1), ("silent", "am8", 5));
        await node.AllSent(scheme);

        // Two pay 12 each, and the five bidders share the 24.
        var (won, lost) = (Assert.Single(MailOf(scheme, "winner")), Assert.Single(MailOf(scheme, "loser")));
        Assert.Equal("You have the lane on Monday 1 March, 07:00 to 08:00", won.Subject);
        Assert.Contains("You paid 12.00 karma. You now have 92.80 karma.", won.Text);
        Assert.DoesNotContain("31.17", won.Text);
        Assert.Equal($"{node.Url}/schemes/{scheme.Id}/me", $"{won.Link}");
        Assert.Equal("No place on Monday 1 March, 07:00 to 08:00", lost.Subject);
        Assert.Contains("You paid nothing. You now have 104.80 karma.", lost.Text);
        Assert.Single(MailOf(scheme, "glad"));
        Assert.Empty(MailOf(scheme, "spared").Concat(MailOf(scheme, "silent")).Concat(MailOf(scheme, "idle")));
    }

    [Fact]
    public async Task A_mail_is_in_its_readers_language_or_else_the_schemes_and_names_the_contact()
    {
        var scheme = await node.NewScheme();
        await scheme.Admin.Put("/settings", new { language = "es", contact = "help@example.org" }).Ok();
        await scheme.Enrol("all", "hans", "ana");
        await scheme.App.Put("/commuters/hans", new { language = "de" }).Ok();
        await scheme.Play(("hans", "am8", 9), ("ana", "am8", 2.5m));
        await node.AllSent(scheme);

        var (german, spanish) = (Assert.Single(MailOf(scheme, "hans")), Assert.Single(MailOf(scheme, "ana")));
        Assert.Equal("Sie haben die Spur am Montag, 1. März, 08:00 bis 09:00 Uhr", german.Subject);
        Assert.Contains("Sie haben 2,50 Karma bezahlt.", german.Text);
        Assert.Contains("Ahora tienes 101,25 de karma.", spanish.Text);
        Assert.Contains("help@example.org", spanish.Text);
    }

    [Fact]
    public async Task A_result_whose_window_is_over_is_not_sent()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("all", "early", "late");

        // 08:30 in Chicago.
        node.Clock.Set("2027-03-01T14:30:00Z");
        await scheme.Play(("early", "am7", 1), ("late", "am8", 1));
        await node.AllSent(scheme);

        Assert.Empty(MailOf(scheme, "early"));
        Assert.Single(MailOf(scheme, "late"));
    }

    [Fact]
    public async Task Winners_hear_of_a_refund_or_a_shutting_with_its_reason_as_text()
    {
        const string Reason = "A crash\r\nBcc: x@example.org\r\n.\r\n<b>{0}</b>";
        var scheme = await node.NewScheme();
        await scheme.Enrol("wins", "shut", "refunded");
        await scheme.Enrol("all", "loser");
        await scheme.Play(("shut", "am7", 9), ("refunded", "am8", 9), ("loser", "am8", 4));
        await node.AllSent(scheme);
        await scheme.Operator.Post($"/days/{Monday}/auctions/am7/refund", new { reason = Reason, closeLane = true }).Ok();
        await scheme.Operator.Post($"/days/{Monday}/auctions/am8/refund", new { reason = "Slow" }).Ok();
        await node.AllSent(scheme);

        var shut = Assert.Single(MailOf(scheme, "shut").Skip(1));
        Assert.Equal("The lane is closed on Monday 1 March, 07:00 to 08:00", shut.Subject);
        Assert.Contains(Reason.ReplaceLineEndings(), shut.Text.ReplaceLineEndings());
        Assert.Equal(("text/plain", 0), (shut.Mail.Body!.ContentType.MimeType, shut.Mail.Bcc.Count));
        Assert.Equal("You got 4.00 karma back", Assert.Single(MailOf(scheme, "refunded").Skip(1)).Subject);
        Assert.Single(MailOf(scheme, "loser"));
    }

    [Fact]
    public async Task A_shutting_that_repays_karma_is_one_message_and_not_two()
    {
        var scheme = await node.NewScheme();
        await scheme.Enrol("wins", "a", "b");
        await scheme.Play(("a", "am8", 9), ("b", "am8", 4));
        await node.AllSent(scheme);
        await scheme.Operator.Post($"/days/{Monday}/auctions/am8/refund", new { reason = "Ice", closeLane = true }).Ok();
        await node.AllSent(scheme);

        Assert.StartsWith("The lane is closed", Assert.Single(MailOf(scheme, "a").Skip(1)).Subject);
    }

    [Fact]
    public async Task A_reminder_goes_once_to_those_who_asked_and_have_no_bid_plan_or_pause()
    {
        var scheme = await node.NewScheme(changes: new { clock = "scheduled", cutoff = "06:00" });
        string[] asked = ["forgetful", "elsewhen", "bidder", "planner", "away"];
        await scheme.Enrol("all", "unasked");
        await scheme.Enrol("off", asked);
        foreach (var id in asked) await scheme.App.Put($"/commuters/{id}", new { remind = true }).Ok();
        await scheme.App.Put($"/days/{Monday}/bids/bidder", new { auction = "am7", amount = 1 }).Ok();
        await scheme.App.Put("/commuters/planner/plan", new { mon = new { auction = "am7", urgency = 0.5 } }).Ok();
        await scheme.App.Put("/commuters/elsewhen/plan", new { tue = new { auction = "am7", urgency = 0.5 } }).Ok();
        await scheme.App.Put("/commuters/away/pauses", new { items = new[] { new { from = Monday, to = Monday } } }).Ok();
        var cutoff = NodaTime.Text.InstantPattern.General.Parse((await scheme.Public.Get($"/days/{Monday}").Ok())["cutoffAt"]!);

        Assert.Empty(await RemindedAt(minutesBefore: 61));
        Assert.Equal(["elsewhen", "forgetful"], await RemindedAt(minutesBefore: 59));
        Assert.Contains("closes at 06:00", MailOf(scheme, "forgetful")[0].Text);

        // A repeat would have the same id, and so take the same file.
        File.Delete(Path.Join(node.Folder, "outbox", $"{MailOf(scheme, "forgetful")[0].Id.Split('@')[0]}.eml"));
        Assert.Equal(["elsewhen"], await RemindedAt(minutesBefore: 30));

        async Task<string[]> RemindedAt(int minutesBefore)
        {
            node.Clock.Set(cutoff.Value - Duration.FromMinutes(minutesBefore));
            await node.Services.GetRequiredService<Reminders>().QueueDue();
            await node.AllSent(scheme);
            return [.. asked.Append("unasked").Where(id => MailOf(scheme, id).Count > 0).Order()];
        }
    }

    [Fact]
    public async Task A_notice_is_queued_for_each_browser_and_only_for_its_commuter_among_thousands()
    {
        const int Commuters = 4_500;
        var scheme = await node.NewScheme();
        var rows = Enumerable.Range(1, Commuters).Select(number => $"c{number},am7,0.5");
        await scheme.Import($"id,auction,urgency\n{string.Join('\n', rows)}").Ok();

        // A trigger keeps a copy, since the push channel would drop these made-up browsers at once.
        await node.Sql(
            $"""
            INSERT INTO service.profiles (scheme_id, account, reminds, notify)
            SELECT {scheme.NumberInSql}, account, false, 'all' FROM generate_series(1, {Commuters}) account;
            INSERT INTO service.push_subscriptions
                (id, scheme_id, account, endpoint, public_key, auth_secret, session, created_at)
            SELECT gen_random_uuid(), {scheme.NumberInSql}, account, '', '', '', '', now()
            FROM unnest(ARRAY[1, 2000, 2001, {Commuters}, {Commuters}]) account;
            CREATE TABLE public.pushes (LIKE service.messages);
            CREATE FUNCTION public.keep() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN INSERT INTO public.pushes SELECT NEW.*; RETURN NULL; END';
            CREATE TRIGGER keep BEFORE INSERT ON service.messages FOR EACH ROW
                WHEN (NEW.channel = 'push') EXECUTE FUNCTION public.keep()
            """);
        await scheme.Play();
        await node.Announced(scheme);

        var accounts = await node.Sql(
            """
            SELECT array_agg(pushes.account ORDER BY pushes.account) FROM public.pushes
            JOIN service.push_subscriptions browser ON browser.id::text = address AND browser.account = pushes.account
            """);
        Assert.Equal([1, 2000, 2001, Commuters, Commuters], (int[])accounts!);
        var content = JsonNode.Parse($"{await node.Sql("SELECT content FROM public.pushes LIMIT 1")}")!.AsObject();
        Assert.Equal(["title", "body", "path"], content.Select(field => field.Key));
    }

    private List<ReceivedMail> MailOf(TestScheme scheme, string id) => _outbox.For(scheme.Address(id));
}
