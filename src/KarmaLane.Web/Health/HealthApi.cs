using KarmaLane.Grains.Cluster;
using KarmaLane.Storage.Connections;

namespace KarmaLane.Web.Health;

internal sealed record NodeHealth(string Status);

internal static class HealthApi
{
    private static readonly NodeHealth Ok = new("ok");

    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("/health").WithTags("Health").Allow(Permission.Always);
        health.MapGet("/live", () => Ok).WithSummary("The process is running");
        health.MapGet("/ready", Ready).WithSummary("The database and the cluster answer, and the node is not stopping");
    }

    private static async Task<Answer<NodeHealth>> Ready(Database database, ClusterStatus cluster, IHostApplicationLifetime node)
    {
        if (node.ApplicationStopping.IsCancellationRequested) return new Refusal(RefusalCode.Unavailable, "This node is stopping.");
        await database.RequireWritable();
        await cluster.Ping();
        return Ok;
    }
}
