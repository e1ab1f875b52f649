using Npgsql;

namespace KarmaLane.Service.Tests.Ledger.Setup;

public class EndTests : OnSharedNode
{
    [Fact]
    public async Task After_its_last_day_a_scheme_can_be_read_corrected_and_audited_but_holds_no_round()
    {
        var scheme = await Ended();

        var rules = await scheme.Public.Get().Ok();
        Assert.Equal(("true", null, null), (rules["ended"], rules["openDay"], rules["openRound"]));
        Assert.True(rules.Json.AsObject().ContainsKey("openDay"));
        Assert.Equal(["settled", "settled"], (await scheme.Public.Get("/days").Ok()).Items.Select(day => $"{day["status"]}"));
        Assert.Equal("pm", (await scheme.Operator.Post($"/days/{Monday}/close?round=pm").Ok())["round"]);
        await scheme.Operator.Put("", rules.Text).Ok();

        var bid = new { auction = "pm5", amount = 1 };
        await scheme.App.Put($"/days/{Monday}/bids/c1", bid).Refused(409, "day_closed");
        await scheme.App.Put($"/days/{Tuesday}/bids/c1", bid).Refused(409, "day_not_open", "ended");
        await scheme.Operator.Post($"/days/{Tuesday}/close").Refused(409, "day_not_open", "ended");
        Task<Reply>[] changes =
        [
            scheme.Operator.Put("", TestNode.Rules(TestNode.ThereAndBack, new { lastDay = "2027-06-30" })),
            scheme.Operator.Put("/commuters/c9", new { }),
            scheme.Import("id\nc9"),
            scheme.Operator.Post("/closures", new { from = Monday, to = Tuesday, reason = "Snow" }),
            scheme.App.Put("/commuters/c1/plan", new { }),
            scheme.App.Put($"/commuters/c1/trips/{Tuesday}", new { skip = true }),
            scheme.App.Get("/commuters/c1/recommendation?auction=am7&urgency=1"),
        ];
        foreach (var change in changes) await change.Refused(409, "conflict", "has ended");

        await scheme.Operator.Post($"/days/{Monday}/auctions/pm5/refund", new { reason = "A crash", closeLane = true }).Ok();
        await scheme.Operator.Delete("/commuters/c2").Ok();
        Assert.Equal(1, (await scheme.Audit()).Days);
    }

    [Fact]
    public async Task The_database_opens_no_round_after_the_end()
    {
        var scheme = await Ended();

        var refusal = await Assert.ThrowsAsync<PostgresException>(() => Node.Sql($"""
            INSERT INTO ledger.entries (scheme_id, position, kind, day, at, body, salt_key, note, subtrees)
            SELECT scheme_id, max(position) + 1, 'opening', '{Tuesday}', now(), '', '', '', ''
            FROM ledger.entries WHERE scheme_id = {scheme.NumberInSql} GROUP BY scheme_id
            """));

        Assert.Contains("has ended", refusal.MessageText);
    }

    [Fact]
    public async Task A_last_day_stays_unless_it_is_given_and_cannot_be_before_the_open_day()
    {
        var scheme = await Node.NewScheme(commuters: 1, new { lastDay = "2027-03-31" });
        await scheme.Play();

        await scheme.Operator.Put("", TestNode.Rules(new { lastDay = Monday })).Refused(400, "invalid_request", "\"lastDay\"");
        Assert.Equal("2027-03-31", (await scheme.Operator.Put("", TestNode.Rules(new { name = "Renamed" })).Ok())["lastDay"]);
        Assert.Null((await scheme.Operator.Put("", TestNode.Rules("""{"lastDay":null}""")).Ok())["lastDay"]);
        await scheme.Operator.Put("", TestNode.Rules(new { lastDay = Tuesday })).Ok();
        await scheme.Play();

        Assert.Equal("true", (await scheme.Public.Get().Ok())["ended"]);
        await scheme.Audit();
    }

    [Fact]
    public async Task Only_an_ended_scheme_is_archived_and_it_then_leaves_the_public_list()
    {
        var (running, ended) = (await Node.NewScheme(), await Ended());
        await running.Operator.Post("/archive").Refused(409, "conflict", "lastDay");

        await ended.Operator.Post("/archive").Ok();

        Assert.DoesNotContain(ended.Id, (await (Node.Admin with { Token = null }).Get("/v1/schemes?archived=true").Ok()).Text);
        Assert.Contains(ended.Id, (await Node.Admin.Get("/v1/schemes?archived=true").Ok()).Text);
        Assert.Equal("true", (await ended.Public.Get().Ok())["archived"]);
        await ended.Operator.Delete("/archive").Ok();
        Assert.Contains(ended.Id, (await Node.Admin.Get("/v1/schemes").Ok()).Text);
    }

    [Fact]
    public async Task One_confirmed_step_erases_every_person_and_leaves_the_books_whole()
    {
        var (running, scheme) = (await Node.NewScheme(commuters: 1), await Ended());
        var own = await scheme.As("commuter", "c1");
        await own.Get("/commuters/c1").Ok();
        await running.Operator.Post("/erase", new { confirm = running.Id }).Refused(409, "conflict", "has ended");
        await scheme.Operator.Post("/erase", new { confirm = "yes" }).Refused(400, "invalid_request", "\"confirm\"");

        Assert.Equal("2", (await scheme.Operator.Post("/erase", new { confirm = scheme.Id }).Ok())["erased"]);

        await own.Get("/commuters/c1").Refused(401, "unauthenticated");
        var tables = (string[])(await Node.Sql("""
            SELECT array_agg(table_name::text) FROM information_schema.columns
            WHERE table_schema = 'service' AND column_name = 'account'
            """))!;
        Assert.Contains("trips", tables);
        foreach (var table in tables)
        {
            Assert.Equal(0L, await Node.Sql($"SELECT count(*) FROM service.{table} WHERE scheme_id = {scheme.NumberInSql}"));
        }

        Assert.All((await scheme.Operator.Get($"/days/{Monday}/results").Ok()).Items, result => Assert.Null(result["commuter"]));
        Assert.Equal("200.000000", (await scheme.Public.Get("/supply").Ok())["issued"]);
        await running.Operator.Get("/commuters/c1").Ok();
        await scheme.Audit();
    }

    [Fact]
    public async Task Erasure_takes_the_requests_to_join_of_a_scheme_that_enrolled_nobody()
    {
        var scheme = await Node.NewScheme(changes: new { lastDay = Monday });
        await Node.Sql($$"""
            INSERT INTO service.join_requests (id, scheme_id, name, plates, asked_at, expires_at)
            VALUES (gen_random_uuid(), {{scheme.NumberInSql}}, 'Example', '{}', now(), '2099-01-01')
            """);
        await scheme.Play();

        await scheme.Operator.Post("/erase", new { confirm = scheme.Id }).Ok();

        Assert.Equal(0L, await Node.Sql($"SELECT count(*) FROM service.join_requests WHERE scheme_id = {scheme.NumberInSql}"));
    }

    private async Task<TestScheme> Ended()
    {
        var scheme = await Node.NewScheme(changes: TestNode.Rules(TestNode.ThereAndBack, new { strategy = "adaptive" }));
        await scheme.Import("id,name,plate,auction,urgency\nc1,Example One,AB-1,am8,1\nc2,Example Two,AB-2,am8,0.5").Ok();
        await scheme.App.Put("/commuters/c1/trips/2027-03-05", new { skip = true }).Ok();
        await scheme.App.Put("/commuters/c1/pauses", new { items = new[] { new { from = Tuesday, to = Tuesday } } }).Ok();
        await scheme.Operator.Put("", TestNode.Rules(TestNode.ThereAndBack, new { lastDay = Monday })).Ok();
        await scheme.Play();
        await scheme.Play(("c1", "pm5", 30), ("c2", "pm5", 20));
        return scheme;
    }
}
