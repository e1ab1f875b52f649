namespace KarmaLane.Service.Tests.Web.Http;

public class LegibleJsonTests : OnSharedNode
{
    private const string Awkward = "<b>Zoë's \"A+\"</b>";
    private const string AwkwardInJson = """<b>Zoë's \"A+\"</b>""";

    [Fact]
    public async Task Answers_and_refusals_escape_only_what_JSON_needs_and_no_browser_may_take_them_for_pages()
    {
        var scheme = await Node.NewScheme(commuters: 1, new { name = Awkward });
        Reply[] replies =
        [
            await scheme.Public.Get().Ok(),
            await scheme.Operator.Put("/commuters/c1", new { name = Awkward }).Ok(),
            await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = Awkward, amount = 1 }),
        ];

        Assert.All(replies, reply =>
        {
            Assert.Contains(AwkwardInJson, reply.Text);
            Assert.DoesNotContain(@"\u", reply.Text);
            Assert.Matches(@"^application/(problem\+)?json$", reply.MediaType);
            Assert.Equal(["nosniff"], reply.Headers.GetValues("X-Content-Type-Options"));
        });
    }

    [Fact]
    public async Task A_refusal_outside_the_API_forbids_sniffing_too()
    {
        var reply = await Node.Admin.Post("/health/live").Refused(405, "invalid_request");

        Assert.Equal(["nosniff"], reply.Headers.GetValues("X-Content-Type-Options"));
    }

    [Fact]
    public async Task The_command_line_prints_a_refusal_as_legibly()
    {
        var exit = await Executable.Karmalane(Node.Admin, "day", "show", "--scheme", "nowhere", "--json");

        Assert.Contains("""There is no scheme \"nowhere\".""", exit.Output);
    }
}
