using System.Text;
using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Rig.Mail;
using KarmaLane.Rig.Sites;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests;

/// <summary>A pilot of 300, on the real program and a real mail server that wants STARTTLS and a password.</summary>
public sealed class MailJourneyTests(Postgres postgres, Chromium chromium) : IDisposable
{
    private const int Commuters = 300;
    private const string Pilot = "/v1/schemes/pilot";

    private readonly MailServer _server = new();
    private Site _site = null!;

    [Fact]
    public async Task All_are_invited_and_told_each_result_once_through_an_outage_a_crash_and_a_second_node()
    {
        await _server.Start();
        using var site = _site = await Site.On(postgres);
        var node = await Launch("https://one.example.org");
        await Enrol(node);

        var invitations = await Receive(() => InviteAndSetAPlan(node));
        Assert.All(invitations, mail => Assert.Equal("one.example.org", mail.Link.Host));

        var results = await Receive(() => Close(node));
        Assert.Equal(100, results.Count(mail => mail.Subject.StartsWith("You have the lane", StringComparison.Ordinal)));

        await Receive(async () =>
        {
            _server.Stop();
            await Close(node);
            node.Kill();
            await node.Launch().Ready();
            await Wait.Until("a mail has failed", async () => await Waiting("fault IS NOT NULL") > 0);
            await _server.Start();
        });

        // Each node's links show which of them sent a mail. Both must have taken part in one round.
        await Launch("https://two.example.org");
        await Wait.Until("two nodes share a round's mail", async () =>
            (await Receive(() => Close(node))).DistinctBy(mail => mail.Link.Host).Count() == 2);
    }

    public void Dispose() => _server.Dispose();

    private static async Task Enrol(Node node)
    {
        var firstDay = $"{DateTime.UtcNow.AddDays(7):yyyy-MM-dd}";
        var auctions = new[] { new { id = "am7", from = "07:00", to = "08:00", capacity = 100 } };
        await node.Ask("PUT", Pilot, TestNode.Rules(new { name = "Harbour bridge", firstDay, auctions }));

        // The first sets their own plan and messages, in the browser.
        var rows = Enumerable.Range(2, Commuters - 1).Select(number => $"c{number},c{number}@example.org,am7,0.5");
        var roster = $"id,email,auction,urgency\nc1,c1@example.org,,\n{string.Join('\n', rows)}";
        await node.Ask("POST", $"{Pilot}/commuters/import", Encoding.UTF8.GetBytes(roster));
        for (var number = 2; number <= Commuters; number++)
        {
            await node.Ask("PUT", $"{Pilot}/commuters/c{number}", new { notify = "all" });
        }
    }

    private static async Task Close(Node node) =>
        await node.Ask("POST", $"{Pilot}/days/{(await node.Ask("GET", Pilot))["openDay"]}/close");

    private Task<Node> Launch(string publicUrl) =>
        _site.Add("--smtp", _server.Url, "--mail-from", "lanes@example.org", "--public-url", publicUrl).Launch().Ready();

    private async Task InviteAndSetAPlan(Node node)
    {
        var page = await chromium.Open(node.Url);
        await page.SignIn(Node.AdminKey);
        await page.GotoAsync("/schemes/pilot/console/commuters");
        await page.Follow("Invite");
        await page.Press("Send the invitations");
        await page.Shows("Invitations on their way: 300");

        // The test stands in for the proxy at the public address.
        page = await chromium.Open(node.Url);
        await page.GotoAsync((await _server.Inbox.Await("c1@example.org")).Link.PathAndQuery);
        await page.Press("Sign in");
        await page.GotoAsync("/schemes/pilot/me/plan");
        foreach (var day in await page.Locator("select:has(option[value=am7])").AllAsync())
        {
            if (await day.IsVisibleAsync()) await day.SelectOptionAsync("am7");
        }

        await page.Press("Save my plan");
        await page.Follow("Messages");
        await page.Field("Results").SelectOptionAsync(new SelectOptionValue { Label = "Every result" });
        await page.Press("Save my choice");
        await page.Shows("Your choice is saved.");
    }

    /// <summary>The mail that follows an act, which must be one for each commuter.</summary>
    private async Task<List<ReceivedMail>> Receive(Func<Task> act)
    {
        var inbox = _server.Inbox;
        var before = inbox.All();
        await act();
        await Wait.Until("all have mail", async () => inbox.All().Count >= before.Count + Commuters && await Waiting() == 0);

        List<ReceivedMail> fresh = [.. inbox.All().Except(before)];
        Assert.Equal((Commuters, Commuters), (fresh.Count, fresh.DistinctBy(mail => mail.To).Count()));
        Assert.Distinct(inbox.All().Select(mail => mail.Id));
        return fresh;
    }

    private async Task<long> Waiting(string condition = "true") =>
        (await _site.Query<long>($"SELECT count(*) FROM service.messages WHERE {condition}"))[0];
}
