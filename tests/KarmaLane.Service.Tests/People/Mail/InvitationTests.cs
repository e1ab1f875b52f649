using System.Net.Http.Headers;
using KarmaLane.People.Access;
using KarmaLane.People.Inviting;
using KarmaLane.Rig.Mail;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Service.Tests.People.Mail;

public sealed class InvitationTests : OnSharedNode
{
    private MailFolder Outbox => field ??= MailFolder.Of(Node);

    private Sessions Sessions => Node.Services.GetRequiredService<Sessions>();

    [Fact]
    public async Task All_with_an_address_who_never_signed_in_get_a_link_of_their_own()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.Enrol("off", "ann", "ben", "left");
        await scheme.Operator.Delete("/commuters/left").Ok();
        Assert.Equal(2, await scheme.Invite());

        var token = TokenIn(await Outbox.Await(scheme.Address("ann")));
        var session = await Sessions.UseLink(token);
        Assert.Equal((scheme.Id, "ann"), (session!.KeyHolder!.Scheme, session.KeyHolder.Commuter));
        await Sessions.Start(session);
        await Node.AllSent(scheme);

        Assert.Equal(1, await scheme.Invite());
        await Outbox.Await(scheme.Address("ben"), count: 2);
        Assert.Equal(1, await scheme.Invite("ann", "ann", "c1"));
    }

    [Fact]
    public async Task Bad_input_names_its_field_and_changes_nothing()
    {
        var scheme = await Node.NewScheme();
        await scheme.Enrol("off", "ann");
        foreach (var wrong in (string?[])["nobody", null, "a\0b"])
        {
            await scheme.Operator.Post("/invitations", new { commuters = new[] { "ann", wrong } })
                .Refused(400, "invalid_request", "commuters[1]");
        }

        await scheme.Operator.Post("/invitations", new { commuters = Enumerable.Repeat("ann", 10_001) })
            .Refused(400, "invalid_request", "at most 10,000");
        await scheme.App.Put("/commuters/ann", new { notify = "all", language = "xx" })
            .Refused(400, "invalid_request", "language");
        await scheme.App.Put("/commuters/ann", new { notify = "some" }).Refused(400, "invalid_request", "notify");
        await Node.AllSent(scheme);

        Assert.Empty(Outbox.For(scheme.Address("ann")));
        Assert.Equal("off", (await scheme.App.Get("/commuters/ann").Ok())["notify"]);
        await scheme.App.Put("/commuters/ann", new { notify = "wins", language = "EN" }).Ok();
        var kept = await scheme.App.Put("/commuters/ann", new { name = "Ann" }).Ok();
        Assert.Equal(("wins", "en"), (kept["notify"], kept["language"]));
    }

    [Fact]
    public async Task An_address_gets_three_links_an_hour_however_it_is_written()
    {
        var scheme = await Node.NewScheme();
        await scheme.Enrol("off", "ann");
        var (address, requests) = (scheme.Address("ann"), Node.Services.GetRequiredService<LinkRequests>());
        await requests.Ask(address.ToUpperInvariant());
        await requests.Ask(address.Replace("@", "+lane@"));
        await Outbox.Await(address, count: 2);
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => requests.Ask(address)));
        await Node.AllSent(scheme);

        Assert.Equal(3, Outbox.For(address).Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_change_of_address_is_told_to_the_old_one_and_ends_its_links(bool imported)
    {
        var scheme = await Node.NewScheme();
        await scheme.Enrol("off", "ann", "unasked");
        await scheme.Invite("ann");
        var token = TokenIn(await Outbox.Await(scheme.Address("ann")));
        foreach (var id in (string[])["ann", "unasked"])
        {
            var email = scheme.Address($"new-{id}");
            await (imported ? scheme.Import($"id,email\n{id},{email}") : scheme.App.Put($"/commuters/{id}", new { email })).Ok();
        }

        await Node.AllSent(scheme);
        var told = Assert.Single(Outbox.For(scheme.Address("ann")).Skip(1));
        Assert.Equal("Your e-mail address was changed", told.Subject);
        Assert.Null(await Sessions.FindLink(token));
        Assert.Empty(Outbox.For(scheme.Address("unasked")));
        Assert.Contains("Changed the e-mail address of account 1", (await scheme.Operator.Get("/actions").Ok()).Text);

        // The old address has no more say.
        await scheme.App.Put("/commuters/ann", new { notify = "all" }).Ok();
        Assert.Equal(200, (await OneClick($"{told.Unsubscribe}")).Status);
        Assert.Equal("all", (await scheme.App.Get("/commuters/ann").Ok())["notify"]);
    }

    [Theory]
    [InlineData("operator", false), InlineData("import", false), InlineData("app", true)]
    public async Task An_address_that_staff_correct_signs_out_whoever_used_its_link(string by, bool staysIn)
    {
        var scheme = await Node.NewScheme();
        await scheme.Enrol("off", "ann");
        await scheme.Invite();
        var cookie = await Sessions.Start((await Sessions.UseLink(TokenIn(await Outbox.Await(scheme.Address("ann")))))!);

        var (email, api) = (scheme.Address("right"), by == "app" ? scheme.App : scheme.Operator);
        await (by == "import" ? scheme.Import($"id,email\nann,{email}") : api.Put("/commuters/ann", new { email })).Ok();

        Assert.Equal(staysIn ? 1 : 0, (await Sessions.Find([cookie], scheme.Id)).Count);
        Assert.Equal(staysIn ? 0 : 1, await scheme.Invite());
    }

    [Fact]
    public async Task A_commuter_cannot_write_to_strangers_by_changing_their_address_again_and_again()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        for (var change = 0; change < 5; change++)
        {
            await scheme.App.Put("/commuters/c1", new { email = scheme.Address($"{change}") }).Ok();
        }

        await scheme.App.Put("/commuters/c1", new { email = scheme.Address("more") }).Refused(409, "conflict", "email");
        await scheme.Operator.Put("/commuters/c1", new { email = scheme.Address("more") }).Ok();
    }

    [Fact]
    public async Task One_click_stops_results_reminders_and_invitations_and_fetching_the_link_does_not()
    {
        var (scheme, other) = (await Node.NewScheme(), await Node.NewScheme());
        await scheme.Enrol("all", "ann");
        await scheme.App.Put("/commuters/ann", new { remind = true }).Ok();
        await scheme.Invite();
        var mail = await Outbox.Await(scheme.Address("ann"));
        var link = $"{mail.Unsubscribe}";
        Assert.Equal("List-Unsubscribe=One-Click", mail.Mail.Headers["List-Unsubscribe-Post"]);
        Assert.Contains(link, mail.Text);

        await new Api(link, null).Get().Ok();
        foreach (var wrong in (string[])[link[..^9], link.Split('?')[0], $"{link}%00", link.Replace(scheme.Id, other.Id)])
        {
            Assert.Equal(404, (await OneClick(wrong)).Status);
        }

        Assert.Equal("all", (await scheme.App.Get("/commuters/ann").Ok())["notify"]);
        Assert.Equal(200, (await OneClick(link)).Status);

        var stopped = await scheme.App.Get("/commuters/ann").Ok();
        Assert.Equal(("off", "false"), (stopped["notify"], stopped["remind"]));
        await Node.AllSent(scheme);
        Assert.Equal(0, await scheme.Invite());
    }

    [Fact]
    public async Task A_name_stays_text_in_the_headers()
    {
        const string Name = "Brücke\", <x@example.org>\u2028Bcc: =?utf-8?q?=0Ay?=";
        var scheme = await Node.NewScheme(changes: new { name = Name });
        await scheme.Enrol("off", "ann");
        await scheme.Invite();

        var mail = (await Outbox.Await(scheme.Address("ann"))).Mail;
        const string Shown = "Brücke\", <x@example.org> Bcc: = ?utf-8?q?=0Ay?=";
        var from = Assert.Single(mail.From.Mailboxes);
        Assert.Equal((Shown, "karmalane@localhost", $"You are invited to {Shown}"), (from.Name, from.Address, mail.Subject));
        Assert.Empty(mail.Bcc);
    }

    private static string TokenIn(ReceivedMail mail) => mail.Link.Query["?token=".Length..];

    private static Task<Reply> OneClick(string link) => new Api(link, null).Post(
        "", new StringContent("List-Unsubscribe=One-Click", new MediaTypeHeaderValue("application/x-www-form-urlencoded")));
}
