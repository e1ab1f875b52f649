namespace KarmaLane.Browser.Tests.Rig;

/// <summary>An operator who is signed in to the console of a new scheme. Addresses are relative to that console.</summary>
public sealed record Desk(TestScheme Scheme, Visitor Staff)
{
    public const string ThereAndBack = """
        { "name": "Harbour bridge",
          "rounds": [
            { "id": "am", "name": "To work", "cutoff": "20:00", "dayBefore": true },
            { "id": "pm", "name": "Home", "cutoff": "14:00" }],
          "auctions": [
            { "id": "in7", "name": "Inbound", "round": "am", "from": "07:00", "to": "08:00", "capacity": 1 },
            { "id": "out17", "name": "Outbound", "round": "pm", "from": "17:00", "to": "18:00", "capacity": 1 }] }
        """;

    public string Console => $"/schemes/{Scheme.Id}/console";

    public static async Task<Desk> Open(City city, object? rules = null, int commuters = 2)
    {
        var scheme = await city.Node.NewScheme(commuters, rules);
        var desk = new Desk(scheme, await city.SignIn(scheme.Operator.Token));
        await desk.Get("/activity");
        return desk;
    }

    public Task<Seen> Get(string address = "") => Staff.Get(Console + address);

    public async Task<string> Read(string address = "")
    {
        var page = await Get(address);
        Assert.Equal(200, page.Status);
        return page.Text;
    }

    public Task<Seen> Post(string address, params (string Name, string Value)[] fields) => Staff.Post(Console + address, fields);

    /// <summary>Sends a form that must go through.</summary>
    /// <returns>The text of the page that follows.</returns>
    public async Task<string> Submit(string address, params (string Name, string Value)[] fields)
    {
        var answer = await Post(address, fields);
        Assert.True(answer.Status == 303, answer.Text);
        return (await Staff.Get(answer.Location!)).Text;
    }
}
