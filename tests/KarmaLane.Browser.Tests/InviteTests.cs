using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Ledger.Schemes;
using KarmaLane.People.Settings;
using KarmaLane.Rig.Mail;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class InviteTests(City city)
{
    private readonly MailFolder _outbox = MailFolder.Of(city.Node);

    [Fact]
    public async Task Asking_for_a_link_answers_the_same_for_any_address_and_the_link_ignores_the_requests_host()
    {
        var scheme = await city.Node.NewScheme();
        var address = $"{scheme.Id}@example.org";
        await scheme.Operator.Put("/commuters/ann", new { email = address }).Ok();
        var visitor = new Visitor(city.Node.Url) { Host = "elsewhere.example.org" };
        await visitor.Get("/sign-in");

        var known = await visitor.Post("/sign-in/mail", ("email", address));
        var unknown = await visitor.Post("/sign-in/mail", ("email", $"no-{address}"));
        Assert.Equal((303, "/sign-in/mail", ""), (known.Status, known.Location, known.Html));
        Assert.Equal((known.Status, known.Location, known.Html), (unknown.Status, unknown.Location, unknown.Html));
        Assert.Equal(400, (await visitor.Post("/sign-in/mail", ("email", "a@b\0"))).Status);

        var link = $"{(await _outbox.Await(address)).Link}";
        Assert.StartsWith(city.Node.Url, link);
        Assert.StartsWith($"/schemes/{scheme.Id}/me", await SignInWith(link));
    }

    [Fact]
    public async Task One_caller_can_ask_for_only_so_many_links()
    {
        // On the second node, whose limit no other test needs.
        var visitor = new Visitor(city.SecondUrl);
        await visitor.Get("/sign-in");
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 30).Select(number => visitor.Post("/sign-in/mail", ("email", $"nobody{number}@example.org"))));
        Assert.All(answers, answer => Assert.Equal(303, answer.Status));

        // A minute may have passed, and given back two.
        for (var more = 0; (await visitor.Post("/sign-in/mail", ("email", "nobody@example.org"))).Status != 429; more++)
        {
            Assert.InRange(more, 0, 5);
        }
    }

    [Fact]
    public async Task A_commuter_changes_their_own_address_and_is_told_plainly_of_a_wrong_one()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var (visitor, page) = (await city.SignIn((await scheme.As("commuter", "c1")).Token), $"/schemes/{scheme.Id}/me/messages");
        await visitor.Get(page);

        Assert.Contains("such as name@example.org", (await visitor.Post($"{page}/address", ("email", "nowhere"))).Text);
        Assert.Equal(page, (await visitor.Post($"{page}/address", ("email", "c1@example.org"))).Location);
        Assert.Equal("c1@example.org", (await scheme.App.Get("/commuters/c1").Ok())["email"]);
    }

    [Fact]
    public async Task The_console_invites_each_once_and_shows_who_bounced()
    {
        var desk = await Desk.Open(city);
        await desk.Scheme.Operator.Put("/commuters/c1", new { email = $"{desk.Scheme.Id}@example.org" }).Ok();
        await desk.Scheme.Operator.Put("/commuters/c2", new { email = "<b>x</b>@example.org" }).Ok();
        Assert.Contains("on their way: 2.", await desk.Submit("/invitations"));
        await city.Node.AllSent(desk.Scheme);

        Assert.Contains("on their way: 0.", await desk.Submit("/invitations"));
        Assert.Contains("&lt;b&gt;x", (await desk.Get("/invitations")).Html);
        Assert.Contains("Mail cannot be sent to such an address.", await desk.Read("/commuters/c2"));
        Assert.Contains("on their way: 1.", await desk.Submit("/invitations", ("again", "on")));
        Assert.DoesNotContain("Addresses that bounced", await desk.Submit("/commuters/c2/mail-again"));
    }

    [Fact]
    public async Task Links_to_print_sign_in_and_are_recorded_unless_the_scheme_forbids_them()
    {
        var desk = await Desk.Open(city);
        var rows = (await desk.Post("/invitations/links")).Html.Trim().Split("\r\n").Select(row => row.Split(',')).ToList();
        Assert.Equal(["id", "c1", "c2"], rows.Select(row => row[0]));
        Assert.StartsWith($"/schemes/{desk.Scheme.Id}/me", await SignInWith(rows[1][3]));
        Assert.Contains("Made a sign-in link to print for account 2", await desk.Read("/activity"));

        Assert.Equal(1, (await desk.Post("/invitations/slips")).Html.AsSpan().Count("class=\"qr\""));
        Assert.Equal(2, (await desk.Post("/invitations/slips", ("whom", "everyone"))).Html.AsSpan().Count("class=\"qr\""));

        var services = city.Node.Services;
        var scheme = await services.GetRequiredService<SchemeCache>().Find(desk.Scheme.Id);
        await services.GetRequiredService<SettingsStore>().Put(scheme!, new(StaffKeys: false), "a test", byAdmin: true);
        foreach (var form in (string[])["/invitations/links", "/invitations/slips"])
        {
            var refused = await desk.Post(form);
            Assert.Equal((400, false), (refused.Status, refused.Html.Contains("token=", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public async Task Too_many_slips_are_refused_and_no_link_is_made()
    {
        var desk = await Desk.Open(city, commuters: 1_001);
        Assert.Contains("At most 1,000 links", (await desk.Post("/invitations/slips")).Text);
        Assert.DoesNotContain("Made a sign-in link", await desk.Read("/activity"));
    }

    /// <returns>Where the browser is sent next.</returns>
    private async Task<string?> SignInWith(string link)
    {
        var visitor = new Visitor(city.Node.Url);
        return (await visitor.Post("/sign-in/link", ("token", (await visitor.Get(link)).Field("token")))).Location;
    }
}
