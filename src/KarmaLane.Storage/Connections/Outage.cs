using System.Net.Sockets;
using Npgsql;

namespace KarmaLane.Storage.Connections;

public static class Outage
{
    public static Refusal Refusal { get; } = Retry("The service cannot answer just now, and the outcome is unknown.");

    public static Refusal Retry(string cause) => new(RefusalCode.Unavailable, $"{cause} Send the same request again shortly.");

    /// <summary>Whether the database is away or gave up, as against a fault in this program or a guard's refusal.</summary>
    public static bool Caused(Exception error) => error switch
    {
        // Class 57 is operator intervention: a shutdown, a cancelled query or an evicted session. 08 is a lost connection.
        // A server is read-only in the middle of a failover.
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => true,
        PostgresException answer => answer.IsTransient || answer.SqlState[..2] is "57" or "08",
        NpgsqlException or SocketException or TimeoutException => true,
        RefusedException { Refusal.Code: RefusalCode.Unavailable } => true,
        _ => error.InnerException is { } cause && Caused(cause),
    };
}
