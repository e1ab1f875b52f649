using System.Text.Json.Nodes;

namespace KarmaLane.Service.Tests.Cli.Client;

public class OperatorsDayTests : OnSharedNode
{
    private const string TwoRounds = """
        { "rounds": [{ "id": "am", "cutoff": "20:00", "dayBefore": true }, { "id": "pm", "cutoff": "14:00" }],
          "auctions": [{ "id": "in7", "round": "am", "from": "07:00", "to": "08:00", "capacity": 1 },
                       { "id": "out17", "round": "pm", "from": "17:00", "to": "18:00", "capacity": 1 }] }
        """;

    private TestScheme _scheme = null!;

    [Fact]
    public async Task With_no_date_the_open_round_closes_and_with_one_a_repeat_closes_nothing_more()
    {
        _scheme = await Node.NewScheme(2, TwoRounds);

        Assert.StartsWith($"Round am of {Monday} is settled", await Run("day", "close"));
        Assert.StartsWith($"Round am of {Monday} is settled", await Run("day", "close", Monday));
        Assert.Matches($@"(?s)The open day is {Monday}, in round pm\..*20:00 the day before", await Run("scheme", "show"));
        Assert.StartsWith($"Round pm of {Monday} is settled", await Run("day", "close"));
        Assert.StartsWith($"Round pm of {Tuesday} is upcoming", await Run("day", "show", "--round", "pm"));
        Assert.Matches($@"{Monday} +am +settled.*\n +{Monday} +pm +settled.*\n +{Tuesday} +am +open", await Run("day", "list"));
        var listed = Assert.Single((await Json("day", "list", "--from", Tuesday))["items"]!.AsArray())!;
        Assert.Equal($"{Tuesday} am", $"{listed["date"]} {listed["round"]}");
    }

    [Fact]
    public async Task A_closure_is_added_listed_as_plain_text_and_removed()
    {
        const string Reason = "[red]Works\u009b2J\nahead";
        _scheme = await Node.NewScheme();

        var added = await Json("closure", "add", "--from", Monday, "--to", Tuesday, "--auction", "am7", "--reason", Reason);
        Assert.Equal([0, 1], await Places(Tuesday));
        Assert.Matches($@"{added["id"]} +{Monday} +{Tuesday} +am7 +0 +\[red]Works 2J ahead", await Run("closure", "list"));
        await Run("closure", "remove", $"{added["id"]}");
        await Run("day", "capacity", Tuesday, "am8", "5", "--reason", "A match");

        Assert.Equal([2, 5], await Places(Tuesday));
        Assert.Equal("No closure lies ahead.\n", await Run("closure", "list"));
    }

    [Fact]
    public async Task A_refund_repays_the_winner_and_ends_their_permit_only_if_asked()
    {
        _scheme = await Node.NewScheme();
        await _scheme.Import("id,plate\nc1,AB123\nc2,CD456").Ok();
        await _scheme.Play(("c1", "am8", 30), ("c2", "am8", 10));
        string[] refund = ["day", "refund", Monday, "am8", "--reason", "A crash"];

        Assert.Equal("Winners refunded: 1, with 10.000000 karma in all.\n", await Run(refund));
        Assert.Contains("AB123", (await _scheme.Operator.Get($"/days/{Monday}/auctions/am8/permits").Ok()).Text);
        Assert.Contains("The lane is shut", await Run([.. refund, "--close-lane"]));

        Assert.DoesNotContain("AB123", (await _scheme.Operator.Get($"/days/{Monday}/auctions/am8/permits").Ok()).Text);
        Assert.Equal(105, await _scheme.BalanceOf("c1"));
    }

    [Fact]
    public async Task A_key_is_found_in_the_list_and_revoked()
    {
        _scheme = await Node.NewScheme();

        var row = (await Run("key", "list")).Split('\n').Single(line => line.Contains("Test operator"));
        await Run("key", "revoke", row.Trim().Split(' ')[0]);

        Assert.Equal(401, (await _scheme.Operator.Get("/commuters")).Status);
        Assert.Contains(" admin ", await Run("key", "list", "--all"));
    }

    [Fact]
    public async Task A_list_is_followed_to_its_last_page()
    {
        _scheme = await Node.NewScheme(1);
        await Node.Sql($"""
            INSERT INTO service.keys (id, hash, role, scheme, commuter, created_at)
            SELECT id, sha256(uuid_send(id)), 'commuter', '{_scheme.Id}', 'c1', now()
            FROM (SELECT gen_random_uuid() AS id FROM generate_series(1, 2001)) fresh
            """);

        var keys = (await Json("key", "list", "--commuter", "c1"))["items"]!.AsArray();

        Assert.Equal(2001, keys.DistinctBy(key => $"{key!["id"]}").Count());
    }

    [Fact]
    public async Task A_preview_of_new_rules_warns_of_what_would_lapse_and_changes_nothing()
    {
        _scheme = await Node.NewScheme();
        await _scheme.Import("id,auction,urgency\na,am8,1").Ok();
        var file = Save("json", $"{TestNode.Rules(new { auctions = new[] { new { id = "am7", capacity = 2 } } })}");

        Assert.Contains("Warning: 1 plan will lapse", await Run("scheme", "apply", file, "--dry-run"));
        Assert.Equal([2, 1], await Places(Tuesday));
        Assert.Contains("Warning: 1 plan will lapse", await Run("scheme", "apply", file));
        Assert.Equal([2], await Places(Tuesday));
    }

    [Fact]
    public async Task A_holiday_import_lists_the_days_that_were_chosen()
    {
        _scheme = await Node.NewScheme();
        string[] names = ["Feast & fair", "Feast & fair (regional)", "Feast"];
        var events = names.Select((name, index) =>
            $"BEGIN:VEVENT\nUID:{index}\nSUMMARY:{name}\nDTSTART;VALUE=DATE:2027040{5 + index}\nEND:VEVENT\n");
        var file = Save("ics", $"BEGIN:VCALENDAR\nVERSION:2.0\n{string.Concat(events)}END:VCALENDAR\n");

        var output = await Run("holidays", "import", file, "--only", "Feast & fair", "--except", "regional");

        Assert.Matches("(?s)^New holidays: 1.*2027-04-05 +Feast & fair", output);
        Assert.Equal("""["2027-04-05"]""", (await _scheme.Public.Get().Ok()).Json["holidays"]!.ToJsonString());
    }

    [Fact]
    public async Task A_scheme_that_has_ended_is_archived_and_erased_once_that_is_confirmed()
    {
        _scheme = await Node.NewScheme(2, new { lastDay = Monday });
        await _scheme.Play();

        Assert.Equal((1, "The scheme has ended, so no day is open.\n"), await Fails("day", "close"));
        Assert.Contains(_scheme.Id, await Run("scheme", "list"));
        await Run("scheme", "archive");
        Assert.DoesNotContain(_scheme.Id, await Run("scheme", "list"));
        Assert.Contains(_scheme.Id, await Run("scheme", "list", "--archived"));
        Assert.Equal(2, (await Fails("scheme", "erase")).Code);
        Assert.Equal(1, (await Fails("scheme", "erase", "--confirm", "another")).Code);
        Assert.StartsWith("People erased: 2.", await Run("scheme", "erase", "--confirm", _scheme.Id));
    }

    private Task<string> Run(params string[] arguments) =>
        Executable.Succeeds(Node.Admin, [.. arguments, "--scheme", _scheme.Id]);

    private async Task<JsonNode> Json(params string[] arguments) => JsonNode.Parse(await Run([.. arguments, "--json"]))!;

    private async Task<(int Code, string Error)> Fails(params string[] arguments)
    {
        var exit = await Executable.Karmalane(Node.Admin, [.. arguments, "--scheme", _scheme.Id]);
        return (exit.Code, exit.Error);
    }

    private async Task<List<int>> Places(string date) =>
        [.. (await _scheme.Public.Get($"/days/{date}").Ok()).Json["auctions"]!.AsArray().Select(each => (int)each!["capacity"]!)];

    private string Save(string extension, string text)
    {
        var path = Path.Combine(Node.Folder, $"{_scheme.Id}.{extension}");
        File.WriteAllText(path, text);
        return path;
    }
}
