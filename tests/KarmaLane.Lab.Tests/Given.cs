using System.Text.Json;
using KarmaLane.Core.Json;
using KarmaLane.Core.Schemes;
using KarmaLane.Lab.Cities;

namespace KarmaLane.Lab.Tests;

/// <summary>Schemes and populations, in JSON with single quotes.</summary>
internal static class Given
{
    public static SchemeDraft Scheme(string fields = "'name':'Test'", string auctions = "{'id':'a','capacity':20},{'id':'b','capacity':10}") =>
        Read<SchemeDraft>($"{{'timeZone':'UTC','auctions':[{auctions}],{fields}}}");

    public static Population People(string fields = "") => Read<Population>($"{{{fields}}}");

    private static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json.Replace('\'', '"'), KarmaJson.Options)!;
}
