using KarmaLane.Core.Roster;
using KarmaLane.Files;
using KarmaLane.Grains.Auctions;
using KarmaLane.Road.Passages;
using KarmaLane.Web.Days;

namespace KarmaLane.Web.Roadside;

internal sealed record LaneAccess(bool Allowed);

internal static class RoadsideApi
{
    public static void MapRoadside(this RouteGroupBuilder scheme)
    {
        var lane = scheme.MapGroup("/days/{date}/auctions/{auction}").WithTags("Roadside").Allow(Permission.Roadside);
        lane.MapGet("/access", Check).WithName("checkAccess").WithSummary("Check one plate or tag");
        lane.MapGet("/permits", ListPermits).WithName("getPermits").WithMetadata(Weight.Batch)
            .Produces<string>(contentType: "text/csv").WithSummary("Download the winners' plates and tags, for use offline");
        lane.MapPost("/passages", Compare).WithName("comparePassages").TakesFile()
            .WithSummary("Compare a file of passages with the permits; nothing is stored");
    }

    private static async Task<Answer<LaneAccess>> Check(
        [AsParameters] RouteRound route, string auction, string? plate, string? tag, Visit visit, AuctionClient auctions)
    {
        await route.Check(auction);
        if (plate is null == tag is null) return Refusal.Invalid("plate", "or \"tag\" is required, and not both");
        if (Details.FaultInPlateOrTag(plate ?? tag) is { } fault) return Refusal.Invalid(plate is null ? "tag" : "plate", fault);
        return (await auctions.Allows(visit.Scheme, route.Date, auction, plate, tag)).Map(allowed => new LaneAccess(allowed));
    }

    public static async Task<Download> ListPermits(
        [AsParameters] RouteRound route, string auction, Visit visit, AuctionClient auctions)
    {
        await route.Check(auction);
        var lane = (await auctions.Permits(visit.Scheme, route.Date, auction)).Value;
        var rows = from permit in lane.EndedAt is null ? lane.Permits : []
                   from plate in permit.Plates.DefaultIfEmpty()
                   select new object?[] { plate, permit.Tag };
        return new Download(
            Download.Csv, $"permits-{route.Date}-{auction}.csv",
            (output, stop) => CsvReport.Write(output, ["plate", "tag"], rows.ToAsyncEnumerable(), stop));
    }

    private static async Task<Answer<PassageReport>> Compare(
        [AsParameters] RouteRound route, string auction, HttpRequest request, Visit visit, AuctionClient auctions)
    {
        await route.Check(auction);
        var lane = (await auctions.Permits(visit.Scheme, route.Date, auction)).Value;
        var file = await request.Receive(Limits.TableBytes);
        return PassageReport.Of(lane, PassagesFile.Read(file, lane.Rules, route.Date, lane.Window));
    }
}
