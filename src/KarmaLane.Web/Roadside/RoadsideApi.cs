using KarmaLane.Core.Roster;
using KarmaLane.Files;
using KarmaLane.Grains.Auctions;
using KarmaLane.Road.Passages;

namespace KarmaLane.Web.Roadside;

internal sealed record LaneAccess(bool Allowed);

internal static class RoadsideApi
{
    public static void MapRoadside(this RouteGroupBuilder scheme)
    {
        var lane = scheme.MapGroup("/days/{date}/auctions/{auction}").WithTags("Roadside").Allow(Permission.Roadside);
        lane.MapGet("/access", Check).WithSummary("Check one plate or tag");
        lane.MapGet("/permits", ListPermits).WithMetadata(Weight.Batch).Produces<string>(contentType: "text/csv")
            .WithSummary("Download the winners' plates and tags, for use offline");
        lane.MapPost("/passages", Compare).TakesFile().WithSummary("Compare a file of passages with the permits; nothing is stored");
    }

    private static async Task<Answer<LaneAccess>> Check(RouteDate date, string auction, string? plate, string? tag, Visit visit, AuctionClient auctions)
    {
        if (plate is null == tag is null) return Refusal.Invalid("plate", "or \"tag\" is required, and not both");
        if (Details.FaultInPlateOrTag(plate ?? tag) is { } fault) return Refusal.Invalid(plate is null ? "tag" : "plate", fault);
        return (await auctions.Allows(visit.Scheme, date, auction, plate, tag)).Map(allowed => new LaneAccess(allowed));
    }

    public static async Task<Download> ListPermits(RouteDate date, string auction, Visit visit, AuctionClient auctions)
    {
        var rows = from permit in (await auctions.Permits(visit.Scheme, date, auction)).Value.Permits
                   from plate in permit.Plates.DefaultIfEmpty()
                   select new object?[] { plate, permit.Tag };
        return new Download(
            Download.Csv, $"permits-{date}-{auction}.csv", (output, stop) => CsvReport.Write(output, ["plate", "tag"], rows.ToAsyncEnumerable(), stop));
    }

    private static async Task<Answer<PassageReport>> Compare(RouteDate date, string auction, HttpRequest request, Visit visit, AuctionClient auctions)
    {
        var lane = (await auctions.Permits(visit.Scheme, date, auction)).Value;
        return PassageReport.Of(lane, PassagesFile.Read(await request.Receive(Limits.TableBytes), lane.Rules, date));
    }
}
