using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class ConsoleEndTests(City city)
{
    [Fact]
    public async Task An_ended_scheme_says_so_and_offers_no_form_that_it_would_refuse()
    {
        var desk = await Desk.Open(city, new { lastDay = "2027-03-01" });
        Assert.Contains("The scheme ends", await desk.Read("/days/2027-03-01/close"));
        await desk.Submit("/days/2027-03-01/close");

        foreach (var page in (string[])["", "/calendar", "/capacity", "/closures", "/commuters", "/enrol", "/roster"])
        {
            var text = await desk.Read(page);
            Assert.Contains("This scheme ended on Monday 1 March 2027.", text);
            Assert.DoesNotMatch($"action=\"{desk.Console}|/(close|enrol|roster)\"|data-pending", text);
        }

        Assert.Matches("<fieldset[^>]* disabled", await desk.Read("/rules"));
    }

    [Fact]
    public async Task Only_an_ended_scheme_is_archived_and_it_can_be_put_back()
    {
        var (desk, admin) = (await Desk.Open(city, new { lastDay = "2027-03-01" }), await city.SignIn(TestNode.AdminKey));
        Assert.Contains("still running", await desk.Read("/end"));
        Assert.Equal(400, (await desk.Post("/end/archive", ("step", "archive"))).Status);
        await desk.Scheme.Play();

        foreach (var (step, mark) in new[] { ("archive", "Archived"), ("restore", "Ended") })
        {
            await desk.Submit("/end/archive", ("step", step));
            Assert.Equal(mark, (await admin.Get("/console")).Find($@"{desk.Scheme.Id} [^<]*</span>\s*<span[^>]*>(\w+)"));
        }
    }

    [Fact]
    public async Task Everyone_is_erased_once_the_schemes_id_is_typed()
    {
        var desk = await Desk.Open(city, new { lastDay = "2027-03-01" });
        await desk.Scheme.Play(("c1", "am8", 9), ("c2", "am8", 4));
        Assert.Contains("field-confirm-fault", (await desk.Post("/end/erase", ("confirm", "yes"))).Text);
        Assert.Equal(200, (await desk.Get("/commuters/c1")).Status);

        Assert.Contains("2 commuters erased.", await desk.Submit("/end/erase", ("confirm", desk.Scheme.Id)));
        Assert.Equal(404, (await desk.Get("/commuters/c1")).Status);
        Assert.Contains("Nobody is on the roster", await desk.Read("/commuters"));
        Assert.Contains("1 settled day", await desk.Read("/history"));
        await desk.Scheme.Audit();
    }
}
