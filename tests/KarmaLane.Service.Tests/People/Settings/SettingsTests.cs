namespace KarmaLane.Service.Tests.People.Settings;

public class SettingsTests : OnSharedNode
{
    private const string Defaults = """{"contact":null,"language":"en","joining":"off","mailDomains":[],"staffKeys":true}""";

    [Fact]
    public async Task Settings_are_tidied_kept_and_recorded()
    {
        var scheme = await Node.NewScheme();
        string[] mailDomains = ["Example.ORG", "example.org"];
        var put = await scheme.Operator.Put("/settings", new { contact = " 555 0100 ", joining = "approval", mailDomains }).Ok();

        Assert.Equal(
            """{"contact":"555 0100","language":"en","joining":"approval","mailDomains":["example.org"],"staffKeys":true}""",
            put.Text);
        Assert.Equal(put.Text, (await scheme.Operator.Get("/settings").Ok()).Text);
        Assert.EndsWith("an address at example.org", $"{(await scheme.Operator.Get("/actions")).Items.First()["description"]}");
    }

    [Fact]
    public async Task A_bad_setting_is_named_and_changes_nothing()
    {
        var scheme = await Node.NewScheme();
        (string Field, object Body)[] bad =
        [
            ("contact", new { contact = "two\nlines" }),
            ("language", new { contact = "x", language = "tlh" }),
            ("joining", new { joining = "always" }),
            ("mailDomains[1]", """{ "mailDomains": ["example.org", "*.example.org"] }"""),
            ("mailDomains[0]", """{ "mailDomains": [null] }"""),
            ("mailDomains", new { mailDomains = Enumerable.Range(0, 101).Select(number => $"d{number}.example.org") }),
        ];
        foreach (var (field, body) in bad) await scheme.Operator.Put("/settings", body).Refused(400, "invalid_request", field);

        Assert.Equal(Defaults, (await scheme.Operator.Get("/settings").Ok()).Text);
    }

    [Fact]
    public async Task A_ban_on_staffs_keys_binds_the_api_and_the_command_line_and_only_an_admin_lifts_it()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var (earlier, staff) = (await scheme.As("commuter", "c1"), Node.Admin with { Token = scheme.Operator.Token });
        var request = new { role = "commuter", scheme = scheme.Id, commuter = "c1" };
        await scheme.Operator.Put("/settings", new { staffKeys = false }).Ok();

        await staff.Post("/v1/keys", request).Refused(403, "forbidden", "does not let staff");
        await Node.Admin.Post("/v1/keys", request).Refused(403, "forbidden", "does not let staff");
        var exit = await Executable.Karmalane(
            staff, "key", "create", "--role", "commuter", "--commuter", "c1", "--scheme", scheme.Id);
        Assert.Contains("does not let staff", exit.Error);
        await earlier.Get("/commuters/c1").Ok();

        await scheme.Operator.Put("/settings", new { staffKeys = true }).Refused(403, "forbidden", "staffKeys");
        await scheme.Admin.Put("/settings", new { staffKeys = true }).Ok();
        await staff.Post("/v1/keys", request).Ok();
    }
}
