using Npgsql;

namespace KarmaLane.Storage.Connections;

public static class DatabaseErrors
{
    // Classes 22 and 23 are PostgreSQL's complaints about data.
    public static bool QuotesNoData(Exception error) =>
        error is PostgresException answer ? answer.SqlState[..2] is not ("22" or "23") : error is NpgsqlException;
}
