using System.Text.Json;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Json;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Core.Tests;

internal static class Given
{
    public static Seed Seed { get; } = new([.. Enumerable.Range(0, Seed.Length).Select(each => (byte)each)]);

    /// <summary>Monday 1 March 2027, 06:00 in Chicago.</summary>
    public static Instant Now { get; } = Instant.FromUtc(2027, 3, 1, 12, 0);

    public static Karma K(decimal karma) => new((long)(karma * 1_000_000));

    /// <summary>A scheme with the given fields, in JSON with single quotes.</summary>
    public static SchemeDraft Draft(string fields = "", string auctions = "{'id':'a','capacity':10}", string zone = "America/Chicago") =>
        JsonSerializer.Deserialize<SchemeDraft>(
            $"{{'timeZone':'{zone}','auctions':[{auctions}]{(fields == "" ? "" : ",")}{fields}}}".Replace('\'', '"'), KarmaJson.Options)!;

    public static SchemeRules Rules(string fields = "", string auctions = "{'id':'a','capacity':10}", string zone = "America/Chicago") =>
        Draft(fields, auctions, zone).ToRules("city", Now).Value;
}
