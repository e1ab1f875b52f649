using Npgsql;

namespace KarmaLane.Storage.Connections;

/// <summary>Plain SQL whose <c>@parameters</c> are the fields of an anonymous object, for the bulk and hot paths.</summary>
internal static class Sql
{
    /// <summary>Seconds allowed for a statement over millions of rows.</summary>
    public const int BulkTimeout = 900;

    public static async Task<int> Execute(this NpgsqlConnection connection, string sql, object? values = null)
    {
        await using var command = connection.Command(sql, values);
        return await command.ExecuteNonQueryAsync();
    }

    public static async Task ForEach(
        this NpgsqlConnection connection, string sql, Action<NpgsqlDataReader> read, object? values = null)
    {
        await using var command = connection.Command(sql, values);
        await using var reader = await command.ExecuteReaderAsync();
        while (await reader.ReadAsync()) read(reader);
    }

    public static async Task<List<T>> Query<T>(
        this NpgsqlConnection connection, string sql, Func<NpgsqlDataReader, T> read, object? values = null)
    {
        List<T> rows = [];
        await connection.ForEach(sql, reader => rows.Add(read(reader)), values);
        return rows;
    }

    public static async Task<T> Single<T>(this NpgsqlConnection connection, string sql, object? values = null) =>
        (await connection.Query(sql, reader => reader.GetFieldValue<T>(0), values)).Single();

    /// <summary>One statement on any free connection, under the pool's own time-out.</summary>
    public static async Task<List<T>> Query<T>(
        this NpgsqlDataSource pool, string sql, Func<NpgsqlDataReader, T> read, object? values = null)
    {
        await using var command = pool.CreateCommand(sql);
        command.Parameters.Take(values);
        await using var reader = await command.ExecuteReaderAsync();
        List<T> rows = [];
        while (await reader.ReadAsync()) rows.Add(read(reader));
        return rows;
    }

    /// <summary>For the rest of the transaction. A wait that runs out counts as an outage.</summary>
    public static Task LimitLockWaits(this NpgsqlConnection connection, TimeSpan most) => connection.Execute(
        "SELECT set_config('lock_timeout', @wait, true)", new { wait = $"{Math.Max(1, (int)most.TotalMilliseconds)}ms" });

    public static NpgsqlBatchCommand Statement(string sql, object? values = null)
    {
        var statement = new NpgsqlBatchCommand(sql);
        statement.Parameters.Take(values);
        return statement;
    }

    public static async Task<NpgsqlBinaryImporter> Copy(this NpgsqlConnection connection, string tableAndColumns)
    {
        var importer = await connection.BeginBinaryImportAsync($"COPY {tableAndColumns} FROM STDIN (FORMAT BINARY)");
        importer.Timeout = TimeSpan.FromSeconds(BulkTimeout);
        return importer;
    }

    public static async Task<NpgsqlRawCopyStream> RawCopy(
        this NpgsqlConnection connection, string copy, CancellationToken cancellation = default)
    {
        var stream = await connection.BeginRawBinaryCopyAsync($"COPY {copy} (FORMAT BINARY)", cancellation);
        stream.ReadTimeout = stream.WriteTimeout = BulkTimeout * 1000;
        return stream;
    }

    public static T? Optional<T>(this NpgsqlDataReader reader, int column) =>
        reader.IsDBNull(column) ? default : reader.GetFieldValue<T>(column);

    private static NpgsqlCommand Command(this NpgsqlConnection connection, string sql, object? values)
    {
        var command = new NpgsqlCommand(sql, connection) { CommandTimeout = BulkTimeout };
        command.Parameters.Take(values);
        return command;
    }

    private static void Take(this NpgsqlParameterCollection parameters, object? values)
    {
        foreach (var name in values?.GetType().GetProperties() ?? []) parameters.AddWithValue(name.Name, name.GetValue(values)!);
    }
}
