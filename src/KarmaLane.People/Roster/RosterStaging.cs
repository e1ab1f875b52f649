using Npgsql;
using NpgsqlTypes;

namespace KarmaLane.People.Roster;

/// <summary>
/// The temporary tables of an import: <c>staged</c> is the file, <c>roster</c> each row merged with what is stored,
/// <c>claimed</c> the plates and tags that the file gives, and <c>released</c> the stored ones that it replaces.
/// </summary>
internal static class RosterStaging
{
    /// <summary>Enough to matter to the planner.</summary>
    public const int ManyRows = 1_000;

    public static async Task Stage(NpgsqlConnection connection, IEnumerable<RosterRow> rows, ImportedPlans plans)
    {
        await connection.Execute(
            $"""
            CREATE TEMPORARY TABLE staged (
                row int, id text COLLATE "C", name text, email text, plates text[], tag text, codes text[] COLLATE "C",
                {ImportedPlans.Columns})
            ON COMMIT DROP
            """);
        ulong staged;
        await using (var copy = await connection.Copy("staged"))
        {
            foreach (var (count, row) in rows.Index())
            {
                if (count == Limits.Accounts) throw new RefusedException(Enrolment.Full);
                await copy.StartRowAsync();
                await copy.WriteAsync(row.Row, NpgsqlDbType.Integer);
                await copy.WriteAsync(row.Id, NpgsqlDbType.Text);
                await copy.WriteAsync(row.Name, NpgsqlDbType.Text);
                await copy.WriteAsync(row.Email, NpgsqlDbType.Text);
                await copy.WriteAsync(row.Plates?.DistinctBy(Details.Fold).ToArray(), NpgsqlDbType.Array | NpgsqlDbType.Text);
                await copy.WriteAsync(row.Tag, NpgsqlDbType.Text);
                await copy.WriteAsync(VehicleCode.Of(row.Plates ?? [], row.Tag), NpgsqlDbType.Array | NpgsqlDbType.Text);
                await plans.Write(copy, row.Trips);
            }

            staged = await copy.CompleteAsync();
        }

        await connection.Execute("ANALYZE staged (id); SET LOCAL jit = off; SET LOCAL work_mem = '128MB'");

        // The planner may not know yet how large a scheme is. Without nested loops, a wrong guess still takes linear time.
        if (staged >= ManyRows) await connection.Execute("SET LOCAL enable_nestloop = off");
    }

    public static async Task Compare(NpgsqlConnection connection, SchemeState scheme, int lastAccount)
    {
        await connection.Execute(
            $$"""
            CREATE TEMPORARY TABLE roster ON COMMIT DROP AS
            SELECT row, file.id, codes, known.account IS NULL AS is_new, known.left_with,
                   coalesce(known.account, @lastAccount + count(*) FILTER (WHERE known.account IS NULL) OVER (ORDER BY row))::int
                       AS account,
                   coalesce(file.name, known.name) AS name, coalesce(file.email, known.email) AS email,
                   coalesce(file.plates, known.plates, '{}') AS plates, coalesce(file.tag, known.tag) AS tag,
                   file.plates IS NOT NULL AS gives_plates, file.tag IS NOT NULL AS gives_tag,
                   (coalesce(file.name, known.name), coalesce(file.email, known.email),
                    coalesce(file.plates, known.plates), coalesce(file.tag, known.tag))
                       IS DISTINCT FROM (known.name, known.email, known.plates, known.tag) AS details_change,
                   file.auctions, file.urgencies, file.rounds, coalesce(file.trip, known.imported_trip) AS trip,
                   file.trip IS NOT NULL AND file.trip IS DISTINCT FROM known.imported_trip AS plan_changes
            FROM (SELECT *, {{ImportedPlans.Fingerprint}} AS trip FROM staged) file
            LEFT JOIN service.commuters known ON known.scheme_id = @scheme AND known.id = file.id
            """,
            new { scheme = scheme.Id, lastAccount });
        await connection.Execute(
            """
            CREATE TEMPORARY TABLE claimed ON COMMIT DROP AS
            SELECT unnest(codes) AS code, row, id, account, details_change FROM roster
            """);
        await connection.Execute(
            $"""
            CREATE TEMPORARY TABLE released ON COMMIT DROP AS
            SELECT code FROM service.vehicles JOIN roster USING (account)
            WHERE scheme_id = @scheme AND details_change
              AND CASE left(code, 1) WHEN '{VehicleCode.PlateMark}' THEN gives_plates ELSE gives_tag END
            """,
            new { scheme = scheme.Id });
        await connection.Execute("ANALYZE roster (id, account, is_new), claimed (code), released");
    }

    /// <summary>Ids, plates and tags that the file repeats, and those that belong to someone else.</summary>
    public static async Task<(List<RowProblem> First, int Count)> FindClashes(NpgsqlConnection connection, int scheme)
    {
        var clashes = await connection.Query(
            """
            SELECT *, count(*) OVER ()::int FROM (
                SELECT row, NULL AS code, id AS owner, first
                FROM (SELECT row, id, min(row) OVER (PARTITION BY id) AS first FROM roster) ids WHERE row > first
                UNION ALL
                SELECT row, code, owner, first
                FROM (SELECT row, id, code, first_value(id) OVER byCode AS owner, first_value(row) OVER byCode AS first
                      FROM claimed WINDOW byCode AS (PARTITION BY code ORDER BY row)) codes WHERE id <> owner
                UNION ALL
                SELECT row, claimed.code, owner.id, NULL
                FROM claimed
                JOIN service.vehicles vehicle
                    ON vehicle.scheme_id = @scheme AND vehicle.code = claimed.code AND vehicle.account <> claimed.account
                JOIN service.commuters owner ON owner.scheme_id = @scheme AND owner.account = vehicle.account
                WHERE NOT EXISTS (SELECT FROM released WHERE released.code = claimed.code)) clashes
            ORDER BY row LIMIT @ListedProblems
            """,
            row => (
                Problem: Describe(row.GetInt32(0), row.Optional<string>(1), row.GetString(2), row.Optional<int?>(3)),
                Count: row.GetInt32(4)),
            new { scheme, Limits.ListedProblems });
        return (clashes.ConvertAll(clash => clash.Problem), clashes.FirstOrDefault().Count);
    }

    private static RowProblem Describe(int row, string? code, string owner, int? ownersRow) => code is null
        ? new(row, "id", $"{Text.Quote(owner)} is already in row {ownersRow}")
        : new(row, code[0] == VehicleCode.PlateMark ? "plate" : "tag",
            $"{code[1..]} already belongs to commuter {Text.Quote(owner)}{(ownersRow is null ? "" : $" (row {ownersRow})")}");
}
