using System.Globalization;
using System.Text;
using KarmaLane.Audit.Signing;
using KarmaLane.Audit.Verification;

namespace KarmaLane.Rig;

/// <summary>One scheme's API, as each role sees it. Paths are relative to the scheme.</summary>
public sealed class TestScheme(TestNode node, string id)
{
    private string? _operator;
    private string? _app;

    public string Id => id;

    /// <summary>A subquery for the number by which the tables know the scheme.</summary>
    public string NumberInSql => $"(SELECT id FROM ledger.schemes WHERE slug = '{id}')";

    public Api Public => new($"{node.Url}/v1/schemes/{id}", null);

    public Api Admin => Public with { Token = TestNode.AdminKey };

    public Api Operator => Public with { Token = _operator };

    public Api App => Public with { Token = _app };

    public async Task<Api> As(string role, string? commuter = null) =>
        Public with { Token = (await node.Admin.Post("/v1/keys", new { role, scheme = id, commuter, name = $"Test {role}" }).Ok())["token"] };

    public Task<Reply> Import(string csv, string query = "") => Operator.Post($"/commuters/import{query}", Encoding.UTF8.GetBytes(csv));

    public async Task<string> OpenDay() => (await Public.Get().Ok())["openDay"]!;

    /// <summary>Places bids in the open round, and settles it.</summary>
    public async Task<Reply> Play(params (string Commuter, string Auction, decimal Amount)[] bids)
    {
        var scheme = await Public.Get().Ok();
        var (day, round) = (scheme["openDay"], scheme["openRound"] is { } id ? $"?round={id}" : "");
        foreach (var (commuter, auction, amount) in bids) await App.Put($"/days/{day}/bids/{commuter}", new { auction, amount }).Ok();
        return await Operator.Post($"/days/{day}/close{round}").Ok();
    }

    public Task<Reply> Adjust(string commuter, decimal amount, string? key = null) => Operator.Send(
        "POST", $"/commuters/{commuter}/adjustments", new { amount, reason = "A dispute" }, ("Idempotency-Key", key ?? $"{Guid.NewGuid()}"));

    public async Task<decimal> BalanceOf(string commuter) => Amount((await Operator.Get($"/commuters/{commuter}").Ok())["balance"]);

    public async Task<decimal[]> Balances() => [.. (await Operator.Get("/commuters?limit=10000").Ok()).Items.Select(each => Amount(each["balance"]))];

    /// <summary>Adds up the accounts one by one, apart from the service's own sums.</summary>
    public async Task AssertConserved()
    {
        var (balances, supply) = (await Balances(), await Public.Get("/supply").Ok());
        Assert.Equal((balances.Length * 100m, balances.Sum()), (Amount(supply["issued"]), Amount(supply["held"])));
        Assert.Equal(balances.Length * 100m, balances.Sum() + Amount(supply["pool"]));
    }

    public async Task<AuditSummary> Audit(string? since = null)
    {
        using var export = new MemoryStream((await Admin.Get("/audit/export").Ok()).Bytes);
        return ExportVerifier.Verify(export, await VerifierKey(), since).Value;
    }

    public async Task<VerifierKey> VerifierKey() => KarmaLane.Audit.Signing.VerifierKey.Parse((await Public.Get("/audit/key").Ok()).Text.Trim());

    public static decimal Amount(object? karma) => decimal.Parse($"{karma}", CultureInfo.InvariantCulture);

    public async Task CreateKeys() => (_operator, _app) = ((await As("operator")).Token, (await As("app")).Token);
}
