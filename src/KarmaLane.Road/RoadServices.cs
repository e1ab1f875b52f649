using KarmaLane.Road.Permits;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Road;

public static class RoadServices
{
    public static IServiceCollection AddRoad(this IServiceCollection services) =>
        services.AddSingleton<LaneAccess>().AddSingleton<PermitLists>();
}
