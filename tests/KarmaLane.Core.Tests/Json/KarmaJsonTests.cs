using System.Text.Json;
using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Core.Tests.Json;

public class KarmaJsonTests
{
    [Theory]
    [InlineData("{'colour':1}", "'colour' is not a known field.")]
    [InlineData("{'Name':'x'}", "'Name' is not a known field.")]
    [InlineData("{'auctions':[{'size':1}]}", "'auctions[0].size' is not a known field.")]
    [InlineData("{'name':'a','name':'b'}", "'name' is given twice.")]
    [InlineData("{'timeZone':'Mars/Olympus'}", "'timeZone' must be an IANA time zone such as America/Chicago.")]
    [InlineData("{'clock':1}", "'clock' must be one of scheduled, manual.")]
    [InlineData("{'cutoff':'25:00'}", "'cutoff' must be a time of day such as 07:30.")]
    [InlineData("{'endowment':1.0000001}", "'endowment' must be an amount of karma with at most six decimals, such as 12.5.")]
    [InlineData("{'holidays':[null]}", "'holidays[0]' must be a date such as 2027-03-01, in the years 1970 to 2999.")]
    [InlineData("{'auctions':[{'capacity':'10'}]}", "'auctions[0].capacity' must be a number, with no quotes.")]
    [InlineData("{'auctions':[{'capacity':1e12}]}", "'auctions[0].capacity' must be a whole number of at most nine digits, with no decimal point.")]
    [InlineData("{'auctions':[{'capacity':10.0}]}", "'auctions[0].capacity' must be a whole number of at most nine digits, with no decimal point.")]
    [InlineData("{'auctions':7}", "'auctions' has a value of the wrong kind or size.")]
    [InlineData("[]", "The JSON must be one object.")]
    [InlineData("{\n'name' 'x'}", "The JSON is malformed at line 2, column 8.")]
    [InlineData("", "The JSON is malformed at line 1, column 1.")]
    public void A_bad_scheme_is_explained_in_its_authors_terms(string json, string message) => AssertExplained<SchemeDraft>(json, message);

    [Theory]
    [InlineData("{'urgency':0.5}", "'auction' is required.")]
    [InlineData("{'auction':null}", "'auction' cannot be null.")]
    [InlineData("{'auction':'a','urgency':1.5}", "'urgency' must be a number from 0 to 1.")]
    [InlineData("{'auction':'a','urgency':'NaN'}", "'urgency' must be a number from 0 to 1.")]
    [InlineData("{'auction':'a','amount':true}", "'amount' must be an amount of karma with at most six decimals, such as 12.5.")]
    public void A_bad_bid_is_explained_in_its_authors_terms(string json, string message) => AssertExplained<Offer>(json, message);

    [Fact]
    public void Karma_is_read_from_a_numbers_digits_and_written_as_text()
    {
        var offer = JsonSerializer.Deserialize<Offer>("""{"auction":"a","amount":9007199254.740993}""", KarmaJson.Options);

        Assert.Equal("""{"auction":"a","amount":"9007199254.740993","urgency":null}""", JsonSerializer.Serialize(offer, KarmaJson.Options));
    }

    private static void AssertExplained<T>(string json, string message)
    {
        var error = Assert.ThrowsAny<JsonException>(() => JsonSerializer.Deserialize<T>(json.Replace('\'', '"'), KarmaJson.Options));

        Assert.Equal(message.Replace('\'', '"'), KarmaJson.Explain(error).Message);
    }

    private sealed record Offer(string Auction, Karma? Amount = null, Urgency? Urgency = null);
}
