using System.Text.Json.Nodes;
using KarmaLane.Browser.Tests.Rig;
using KarmaLane.People.Newcomers;
using KarmaLane.Rig.Mail;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class JoiningTests(City city)
{
    private const string Waiting = "waiting for approval";
    private const string Enrolled = "You take part already";

    private readonly MailFolder _outbox = MailFolder.Of(city.Node);

    private TestNode Node => city.Node;

    [Fact]
    public async Task Joining_is_off_until_it_is_turned_on_and_a_link_does_not_outlast_it()
    {
        var (scheme, visitor) = (await Node.NewScheme(), new Visitor(Node.Url));
        Assert.DoesNotContain("Ask to join", (await visitor.Get($"/schemes/{scheme.Id}")).Text);
        await visitor.Get("/sign-in");
        Assert.Equal(409, (await visitor.Post(Join(scheme), ("email", Address(scheme, "ann")))).Status);

        await Open(scheme);
        Assert.Contains("Ask to join", (await visitor.Get($"/schemes/{scheme.Id}")).Text);
        var link = await AskForLink(scheme, Address(scheme, "ann"));
        await scheme.Operator.Put("/settings", new { joining = "off", mailDomains = new[] { Domain(scheme) } }).Ok();

        Assert.Contains("takes no requests", (await Apply(visitor, link)).Text);
        Assert.Empty(await scheme.Balances());
        Assert.Single(_outbox.For(Address(scheme, "ann")));
    }

    [Fact]
    public async Task A_confirmed_address_waits_for_an_operator_and_is_then_mailed_a_way_in()
    {
        var (scheme, other) = (await Open(await Node.NewScheme()), await Node.NewScheme());
        var (ann, address) = (new Visitor(Node.Url), $"ann@not-{Domain(scheme)}");
        var link = await AskForLink(scheme, address);
        Assert.Empty(await Requests(scheme));

        Assert.Contains(Waiting, (await Apply(ann, link, "<b>Ann</b>", "AB-1, CD-2")).Text);
        var id = $"{Assert.Single(await Requests(scheme))["id"]}";
        await other.Operator.Post($"/join-requests/{id}/approve").Refused(404, "not_found");
        var (staff, queue) = (await city.SignIn(scheme.Operator.Token), $"/schemes/{scheme.Id}/console/join-requests");
        Assert.Contains("1 request to join", (await staff.Get($"/schemes/{scheme.Id}/console")).Text);
        Assert.Contains("&lt;b&gt;Ann", (await staff.Get(queue)).Html);
        Assert.Equal(queue, (await staff.Post($"{queue}/{id}/approve")).Location);
        await scheme.Operator.Post($"/join-requests/{id}/approve").Refused(404, "not_found");

        var commuter = Assert.Single((await scheme.Operator.Get("/commuters").Ok()).Items);
        Assert.Equal((address, """["AB-1","CD-2"]"""), ($"{commuter["email"]}", commuter["plates"]!.ToJsonString()));
        var token = (await ann.Get((await _outbox.Await(address, count: 2)).Link.PathAndQuery)).Field("token");
        Assert.Equal($"/schemes/{scheme.Id}/me", (await ann.Post("/sign-in/link", ("token", token))).Location);
        await scheme.AssertConserved();
        await scheme.Audit();
    }

    [Fact]
    public async Task An_allowed_domain_joins_at_once_and_its_link_signs_in_only_once()
    {
        var scheme = await Open(await Node.NewScheme());
        var (ann, later, link) = (new Visitor(Node.Url), new Visitor(Node.Url), await AskForLink(scheme, Address(scheme, "Ann")));

        Assert.Contains("This device", (await Apply(ann, link, then: $"/schemes/{scheme.Id}/me/devices")).Text);
        Assert.Contains(Enrolled, (await Apply(later, link)).Text);
        Assert.DoesNotContain("karmalane-commuter", later.Cookies.Keys);
        Assert.Equal([100], await scheme.Balances());
    }

    [Fact]
    public async Task One_mailbox_gets_one_endowment_however_it_is_spelled_even_at_once_on_two_nodes()
    {
        var scheme = await Open(await Node.NewScheme());
        await scheme.Operator.Put("/commuters/bob", new { email = Address(scheme, "Bob+work").ToUpperInvariant() }).Ok();
        string[] spellings = ["ann", "ANN", "ann+1", "Ann+2+3", "ann+", "aNn+x.y", "bob", "bob+home"];

        await Task.WhenAll(spellings.Select((name, index) =>
            Apply(new Visitor(index % 2 == 0 ? Node.Url : city.SecondUrl), LinkFor(scheme, Address(scheme, name)))));

        Assert.Equal([100, 100], await scheme.Balances());
        Assert.Empty(await Requests(scheme));
    }

    [Fact]
    public async Task A_leaver_needs_approval_and_gets_back_only_what_they_left_with()
    {
        var scheme = await Open(await Node.NewScheme());
        await scheme.Operator.Put("/commuters/ann", new { email = Address(scheme, "ann") }).Ok();
        await scheme.Adjust("ann", -70).Ok();
        await scheme.Operator.Delete("/commuters/ann").Ok();

        await Apply(new Visitor(Node.Url), LinkFor(scheme, Address(scheme, "ann+1")));
        Assert.Contains(Waiting, (await Apply(new Visitor(Node.Url), LinkFor(scheme, Address(scheme, "ANN+2")))).Text);
        var request = Assert.Single(await Requests(scheme));
        var back = await scheme.Operator.Post($"/join-requests/{request["id"]}/approve").Ok();

        Assert.Equal(("ann", "ann", 30), ($"{request["commuter"]}", back["id"], TestScheme.Amount(back["balance"])));
    }

    [Fact]
    public async Task An_address_that_a_commuter_gave_up_cannot_join_afresh()
    {
        var scheme = await Open(await Node.NewScheme());
        await scheme.Operator.Put("/commuters/ann", new { email = Address(scheme, "ann") }).Ok();
        var own = await scheme.As("commuter", "ann");
        foreach (var name in (string[])["x", "y"]) await own.Put("/commuters/ann", new { email = Address(scheme, name) }).Ok();

        Assert.Contains(Enrolled, (await Apply(new Visitor(Node.Url), LinkFor(scheme, Address(scheme, "ann")))).Text);
        Assert.Equal([100], await scheme.Balances());
    }

    [Theory]
    [InlineData("ann+x")]
    [InlineData("ann+x", "later")]
    public async Task A_commuter_who_claims_an_address_does_not_keep_its_owner_out(params string[] claimed)
    {
        var scheme = await Open(await Node.NewScheme(commuters: 1));
        foreach (var name in claimed) await scheme.App.Put("/commuters/c1", new { email = Address(scheme, name) }).Ok();

        await Apply(new Visitor(Node.Url), LinkFor(scheme, Address(scheme, "ann")));
        if (claimed is [_])
        {
            var request = Assert.Single(await Requests(scheme));
            Assert.Equal("c1", $"{request["commuter"]}");
            await scheme.Operator.Post($"/join-requests/{request["id"]}/approve").Ok();
        }

        Assert.Equal([100, 100], await scheme.Balances());
    }

    [Fact]
    public async Task Erasure_takes_a_request_that_was_made_with_a_linked_city_account()
    {
        var scheme = await Open(await Node.NewScheme());
        var (ann, form) = (await city.SignInAtTheCity($"tenant/{scheme.Id}"), $"{Join(scheme)}/confirm");
        await Apply(ann, form);
        var joined = await scheme.Operator.Post($"/join-requests/{Assert.Single(await Requests(scheme))["id"]}/approve").Ok();
        await scheme.Operator.Delete($"/commuters/{joined["id"]}").Ok();
        Assert.Contains(Waiting, (await Apply(ann, form)).Text);

        await scheme.Operator.Post($"/commuters/{joined["id"]}/erase").Ok();
        Assert.Empty(await Requests(scheme));
    }

    [Fact]
    public async Task Someone_who_was_enrolled_while_they_waited_is_not_approved_and_erasure_takes_their_request()
    {
        var (scheme, address) = (await Open(await Node.NewScheme()), "ann@elsewhere.example");
        await Apply(new Visitor(Node.Url), LinkFor(scheme, address));
        await scheme.Import("id,email\nann,Ann+roster@elsewhere.example").Ok();

        var id = Assert.Single(await Requests(scheme))["id"];
        await scheme.Operator.Post($"/join-requests/{id}/approve").Refused(409, "conflict", "\"ann\"");
        await scheme.Operator.Post("/commuters/ann/erase").Ok();
        Assert.Empty(await Requests(scheme));
    }

    [Theory]
    [InlineData("plain-{0}", true)]
    [InlineData("tenant/{0}", false)]
    public async Task A_city_account_asks_to_join_and_opens_the_page_once_approved(string pattern, bool isId)
    {
        var scheme = await Open(await Node.NewScheme());
        var (subject, me) = (pattern.Replace("{0}", scheme.Id), $"/schemes/{scheme.Id}/me");
        var ann = await city.SignInAtTheCity(subject);
        Assert.Matches("(?s)does not know your city account.*Ask to join", (await ann.Get(me)).Text);

        await Apply(ann, $"{Join(scheme)}/confirm");
        Assert.Contains(Waiting, (await Apply(ann, $"{Join(scheme)}/confirm")).Text);
        var approved = await scheme.Operator.Post($"/join-requests/{Assert.Single(await Requests(scheme))["id"]}/approve").Ok();

        Assert.Equal((isId, 200), (approved["id"] == subject, (await ann.Get(me)).Status));
        var self = await new Api(Node.Url, city.Issuer.Token(subject)).Get($"/v1/me?scheme={scheme.Id}").Ok();
        Assert.Equal(approved["id"], self["commuter"]);
        Assert.Contains(Enrolled, (await Apply(ann, LinkFor(scheme, Address(scheme, "ann")))).Text);
        Assert.Equal([100], await scheme.Balances());
    }

    [Fact]
    public async Task A_plate_that_is_taken_goes_to_the_operator_who_can_leave_it_out_or_decline()
    {
        var scheme = await Open(await Node.NewScheme());
        await scheme.Import("id,plate\nthe-owner,AB-1").Ok();
        foreach (var name in (string[])["ann", "bob"])
        {
            var page = await Apply(new Visitor(Node.Url), LinkFor(scheme, Address(scheme, name)), name, "ab 1");
            Assert.Equal((true, false), (page.Text.Contains(Waiting), page.Text.Contains("the-owner")));
        }

        var requests = (await Requests(scheme)).ToDictionary(each => $"{each["name"]}", each => $"/join-requests/{each["id"]}");
        await scheme.Operator.Post($"{requests["ann"]}/approve").Refused(409, "conflict", "the-owner");
        await scheme.Operator.Post($"{requests["ann"]}/approve?withoutPlates=true").Ok();
        await scheme.Operator.Post($"{requests["bob"]}/decline").Ok();

        Assert.Contains("was not approved", (await _outbox.Await(Address(scheme, "bob"))).Text);
        Assert.Empty(await Requests(scheme));
        Assert.Equal([100, 100], await scheme.Balances());
    }

    [Fact]
    public async Task Bad_details_are_marked_and_a_link_proves_nothing_when_altered_elsewhere_or_late()
    {
        var (scheme, other) = (await Open(await Node.NewScheme()), await Open(await Node.NewScheme()));
        var (ann, link) = (new Visitor(Node.Url), LinkFor(scheme, Address(scheme, "ann")));
        Assert.Contains("field-name-fault", (await Apply(ann, link, name: "Ann\nBcc: x")).Html);
        Assert.Contains("field-plates-fault", (await Apply(ann, link, plates: "AB-1, --")).Html);

        string[] wrong = [link[..^9], link.Split('?')[0], $"{link}%00", link.Replace(scheme.Id, other.Id)];
        foreach (var each in wrong) Assert.Equal(410, (await Apply(ann, each)).Status);

        var tomorrow = new TestClock();
        tomorrow.Set(SystemClock.Instance.GetCurrentInstant() + Duration.FromHours(25));
        Assert.Null(ActivatorUtilities.CreateInstance<JoinLinks>(Node.Services, tomorrow).Read(scheme.Id, link.Split('=')[1]));
        Assert.Empty(await scheme.Balances());
    }

    [Fact]
    public async Task A_mailbox_gets_three_links_and_a_caller_thirty()
    {
        await using var node = new TestNode((await TestContext.Current.GetFixture<Postgres>())!);
        await node.InitializeAsync();
        var (scheme, visitor) = (await Open(await node.NewScheme()), new Visitor(node.Url));
        await visitor.Get(Join(scheme));
        Assert.Equal(400, (await visitor.Post(Join(scheme), ("email", $"ann%elsewhere.example@{Domain(scheme)}"))).Status);

        List<int> answers = [];
        for (var tag = 0; tag < 40; tag++)
        {
            answers.Add((await visitor.Post(Join(scheme), ("email", Address(scheme, $"Ann+{tag}")))).Status);
        }

        await node.AllSent(scheme);
        Assert.Equal([.. Enumerable.Repeat(303, 30), 429], [.. answers[..30], answers[^1]]);
        Assert.Equal(3, MailFolder.Of(node).All().Count);
    }

    [Fact]
    public async Task Any_plain_address_has_one_mailbox_which_the_database_agrees_on()
    {
        string[] parts = ["a", "B", "7", ".", "+", "+x", "'", "-", "@", "%", "!", "\"", "(", " ", ",", "\n", "İ", "\u212A"];
        var random = new Random(15);
        var drawn = Enumerable.Range(0, 20_000).Select(index =>
            string.Concat(random.GetItems(parts, random.Next(1, 6))) + (index % 2 == 0 ? "@Example.org" : "@example.org."));
        var plain = drawn.Where(Mailbox.IsPlain).Distinct().ToList();

        Assert.InRange(plain.Count, 100, 5_000);
        Assert.All(plain, address => Assert.Matches(@"^[ab7x][ab7x.'-]*@example\.org\z", Mailbox.Of(address)));
        var inSql = string.Join(" || ' ' || ", plain[..100].Select(address => $"service.mailbox($${address}$$)"));
        Assert.Equal(string.Join(' ', plain[..100].Select(Mailbox.Of)), await Node.Sql($"SELECT {inSql}"));
    }

    private static string Join(TestScheme scheme) => $"/schemes/{scheme.Id}/join";

    private static string Domain(TestScheme scheme) => $"{scheme.Id}.example";

    private static string Address(TestScheme scheme, string name) => $"{name}@{Domain(scheme)}";

    private static async Task<TestScheme> Open(TestScheme scheme)
    {
        await scheme.Operator.Put("/settings", new { joining = "approval", mailDomains = new[] { Domain(scheme) } }).Ok();
        return scheme;
    }

    private static async Task<List<JsonNode>> Requests(TestScheme scheme) =>
        [.. (await scheme.Operator.Get("/join-requests").Ok()).Items];

    /// <summary>Sends the form even where the page no longer offers it.</summary>
    private static async Task<Seen> Apply(
        Visitor visitor, string link, string name = "Ann", string plates = "", string? then = null)
    {
        if (visitor.Token == "") await visitor.Get("/sign-in");
        await visitor.Get(link);
        var answer = await visitor.Post(link, ("name", name), ("plates", plates));
        return answer.Location is { } next ? await visitor.Get(then ?? next) : answer;
    }

    /// <summary>The link that a mail would carry, without the wait and the limits.</summary>
    private string LinkFor(TestScheme scheme, string address) =>
        Node.Services.GetRequiredService<JoinLinks>().PathFor(scheme.Id, address);

    private async Task<string> AskForLink(TestScheme scheme, string address)
    {
        var visitor = new Visitor(Node.Url);
        await visitor.Get(Join(scheme));
        Assert.Equal(303, (await visitor.Post(Join(scheme), ("email", address))).Status);
        return (await _outbox.Await(address)).Link.PathAndQuery;
    }
}
