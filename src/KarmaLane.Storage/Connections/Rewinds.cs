using Microsoft.Extensions.Logging;

namespace KarmaLane.Storage.Connections;

/// <summary>The record that the database went back to an earlier state, as after a point-in-time recovery.</summary>
public sealed partial class Rewinds(Database database, ILogger<Rewinds> logger)
{
    /// <returns>The Unix time at which that was last noticed, or 0.</returns>
    public async Task<double> Last() => (await database.Quick.Query(
        "SELECT coalesce(extract(epoch FROM rewound_at), 0)::float8 FROM service.installation", row => row.GetDouble(0)))[0];

    /// <summary>Also starts a new epoch, so that every node drops what it has cached.</summary>
    internal async Task Record()
    {
        await database.Quick.Query("UPDATE service.installation SET rewound_at = now()", row => true);
        LogRewind();
    }

    [LoggerMessage(LogLevel.Error, "The database went back to an earlier state, and what was written since is lost")]
    private partial void LogRewind();
}
