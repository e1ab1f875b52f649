using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class SettingsPageTests(City city)
{
    [Fact]
    public async Task The_contact_is_text_on_every_page_of_its_scheme_and_on_the_way_to_it()
    {
        var (scheme, other) = (await city.Node.NewScheme(commuters: 1), await city.Node.NewScheme());
        var root = $"/schemes/{scheme.Id}";
        var visitor = await city.SignIn((await scheme.As("commuter", "c1")).Token, await city.SignIn(scheme.Operator.Token));
        Assert.Equal(303, (await Save(visitor, scheme, ("contact", "Desk <desk@example.org>"), ("staffKeys", "yes"))).Status);

        string[] pages = ["", "/me", "/me/plan", "/me/devices", "/console", "/console/commuters/nobody"];
        foreach (var page in pages.Select(page => root + page).Append($"/sign-in?next={root}/me"))
        {
            Assert.Contains("Desk &lt;desk@example.org&gt;", (await visitor.Get(page)).Html.Split("<footer>")[1]);
        }

        var refused = await (await city.SignIn(other.Operator.Token)).Get($"{root}/console");
        Assert.Equal((403, true), (refused.Status, refused.Text.Contains("desk@", StringComparison.Ordinal)));
        Assert.DoesNotContain("desk@", (await visitor.Get($"/schemes/{other.Id}")).Text);
    }

    [Fact]
    public async Task A_bad_domain_is_marked_and_a_ban_on_staffs_keys_holds_in_the_console()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var (staff, person) = (await city.SignIn(scheme.Operator.Token), $"/schemes/{scheme.Id}/console/commuters/c1");
        var refused = await Save(staff, scheme, ("mailDomains", "example.org, @example.com"), ("staffKeys", "no"));
        Assert.Contains("\"@example.com\"", refused.Find("id=\"field-mailDomains-fault\">([^<]+)"));
        var once = (await staff.Get(person)).Field("once");

        await Save(staff, scheme, ("staffKeys", "no"));
        Assert.DoesNotContain("Make a sign-in link", (await staff.Get(person)).Text);
        var answer = await staff.Post($"{person}/link", ("once", once));
        Assert.Contains("does not let staff make a key", answer.Text);
        Assert.DoesNotContain("token=", answer.Text);
    }

    private static async Task<Seen> Save(Visitor staff, TestScheme scheme, params (string, string)[] fields)
    {
        var page = $"/schemes/{scheme.Id}/console/settings";
        await staff.Get(page);
        return await staff.Post(page, [("language", "en"), ("joining", "off"), .. fields]);
    }
}
