using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class FirstVisitTests(City city)
{
    private const string Welcome = "This is how karma works";

    [Fact]
    public async Task Karma_is_explained_until_there_is_a_plan_or_a_bid()
    {
        var scheme = await city.Node.NewScheme(commuters: 3, new { endowment = 250 });
        Assert.Contains("everyone starts with 250, and nobody can buy more", await Today(scheme, "c1"));

        await scheme.App.Put("/commuters/c1/plan", new { fri = new { auction = "am7", urgency = 1 } }).Ok();
        await scheme.App.Put("/days/2027-03-01/bids/c2", new { auction = "am7", amount = 1 }).Ok();
        Assert.DoesNotContain(Welcome, await Today(scheme, "c1"));
        Assert.DoesNotContain(Welcome, await Today(scheme, "c2"));

        await scheme.Play();
        Assert.DoesNotContain(Welcome, await Today(scheme, "c2"));
        Assert.Contains(Welcome, await Today(scheme, "c3"));
    }

    [Fact]
    public async Task With_seasons_no_share_is_promised()
    {
        var scheme = await city.Node.NewScheme(commuters: 1, new { redistribution = new { to = "nobody", seasonDays = 20 } });
        var page = await Today(scheme, "c1");
        Assert.Contains("everyone starts afresh after 20 days", page);
        Assert.DoesNotContain("shared out again", page);
    }

    private async Task<string> Today(TestScheme scheme, string commuter)
    {
        var phone = await city.SignIn((await scheme.As("commuter", commuter)).Token);
        return (await phone.Get($"/schemes/{scheme.Id}/me")).Text;
    }
}
