using KarmaLane.People.Roster;
using KarmaLane.Storage.Connections;

namespace KarmaLane.Road.Permits;

internal sealed class LaneAccess(Database database)
{
    /// <summary>A plate, or else a tag, may pass if it is a winner's.</summary>
    /// <param name="winners">Their accounts, in rising order.</param>
    public async Task<bool> Allows(int scheme, int[] winners, string? plate, string? tag)
    {
        await using var context = database.Context();
        var code = plate is null ? VehicleCode.OfTag(tag ?? "") : VehicleCode.OfPlate(plate);
        return await context.Vehicles.FindAsync(scheme, code) is { } vehicle && Array.BinarySearch(winners, vehicle.Account) >= 0;
    }
}
