namespace KarmaLane.Service.Tests.People.Roster;

public class EnrolmentTests : OnSharedNode
{
    [Fact]
    public async Task Enrolling_twice_issues_one_endowment_and_a_field_left_out_is_kept()
    {
        var scheme = await Node.NewScheme();

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => scheme.Operator.Put("/commuters/007", new { name = "Zoë", tag = "T1" }).Ok()));
        var changed = await scheme.Operator.Put("/commuters/007", """{"email":"zoe@example.org","tag":null}""").Ok();

        Assert.Equal(("007", "1", "Zoë", "zoe@example.org", null), (changed["id"], changed["account"], changed["name"], changed["email"], changed["tag"]));
        Assert.Equal("100.000000", (await scheme.Public.Get("/supply").Ok())["issued"]);
    }

    [Theory]
    [InlineData(-60, 40), InlineData(60, 100)]
    public async Task One_who_leaves_and_returns_gets_at_most_what_they_left_with(decimal change, decimal onReturn)
    {
        var scheme = await Node.NewScheme(commuters: 2);
        await scheme.Adjust("c1", change).Ok();
        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "am7", amount = 1 }).Ok();

        await scheme.Operator.Delete("/commuters/c1").Ok();
        await scheme.AssertConserved();
        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "am7", amount = 1 }).Refused(404, "not_found");
        await scheme.Operator.Put("/commuters/c1", new { }).Ok();

        Assert.Equal(onReturn, TestScheme.Amount((await scheme.App.Get("/commuters/c1/recommendation?auction=am7&urgency=1").Ok())["balance"]));
        Assert.Equal("0", (await scheme.Play())["recipients"]);
        await scheme.AssertConserved();
        await scheme.Audit();
    }

    [Fact]
    public async Task Erasing_a_person_leaves_no_trace_of_them_in_any_table_and_the_ledger_whole()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.Import("id,name,email,plate,tag,auction,urgency\nxyzzy,Xyzzy Example,xyzzy@example.org,XYZZY-1,XYZZY-2,am8,1").Ok();
        var own = await scheme.As("commuter", "xyzzy");
        await scheme.Play(("c1", "am8", 10));
        await scheme.Adjust("xyzzy", 1).Ok();
        Assert.NotNull(await TablesWith("xyzzy") as string);

        await scheme.Operator.Post("/commuters/xyzzy/erase").Ok();

        Assert.Null(await TablesWith("xyzzy") as string);
        await own.Get("/commuters/xyzzy").Refused(401, "unauthenticated");
        Assert.Equal(1, (await scheme.Audit()).Supply.Commuters);
    }

    [Fact]
    public async Task A_plate_belongs_to_one_commuter_however_it_is_written()
    {
        var scheme = await Node.NewScheme();
        await scheme.Operator.Put("/commuters/c1", new { plates = new[] { "AB-123-CD" } }).Ok();

        await scheme.Operator.Put("/commuters/c2", new { plates = new[] { "ab 123 cd" } }).Refused(409, "conflict", "c1");

        await scheme.Operator.Get("/commuters/c2").Refused(404, "not_found");
    }

    private Task<object?> TablesWith(string text) => Node.Sql($"""
        SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname IN ('ledger', 'service')
        AND query_to_xml(format('SELECT FROM %I.%I row WHERE row::text ILIKE ANY (%L)', schemaname, tablename,
            ARRAY['%{text}%', '%' || encode('{text}', 'hex') || '%']), false, true, '')::text <> ''
        """);
}
