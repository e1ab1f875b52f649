using KarmaLane.Audit.Log;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Books;
using KarmaLane.People.Mail;
using Npgsql;

namespace KarmaLane.People.Roster;

/// <param name="Added">Newcomers, and commuters who return.</param>
public sealed record ImportReport(int Added, int Updated, int Unchanged, IReadOnlyList<string> Warnings);

/// <summary>
/// Imports a roster, all or nothing. Rows stream into a temporary table and are compared there as a set, so memory does
/// not grow with the file. Nobody who is absent from the file is touched, and a blank cell keeps what is stored.
/// </summary>
public sealed class RosterImport(Bookkeeper bookkeeper)
{
    public async Task<Outcome<ImportReport>> Run(SchemeState scheme, IRosterSource roster, bool dryRun, string author)
    {
        var plans = new ImportedPlans(scheme);
        await using var books = await bookkeeper.OpenPatiently(scheme.Id, into => RosterStaging.Stage(into, roster.Rows, plans));
        if (books.Scheme.Ended) return Refusals.Ended;
        var connection = books.Connection;
        var lastAccount = await books.LastAccount();
        await RosterStaging.Compare(connection, books.Scheme, lastAccount);

        var (clashes, clashCount) = await RosterStaging.FindClashes(connection, scheme.Id);
        if (roster.ProblemCount + clashCount is > 0 and var problems)
        {
            var inOrder = roster.Problems.Concat(clashes).OrderBy(problem => problem.Row);
            return Refusal.BadRows([.. inOrder.Take(Limits.ListedProblems)], problems);
        }

        var (joining, returning, updated, total) = (await connection.Query(
            """
            SELECT count(*) FILTER (WHERE is_new)::int, count(left_with)::int,
                   count(*) FILTER (WHERE NOT is_new AND left_with IS NULL AND (details_change OR plan_changes))::int,
                   count(*)::int
            FROM roster
            """,
            row => (row.GetInt32(0), row.GetInt32(1), row.GetInt32(2), row.GetInt32(3))))[0];
        if (lastAccount + joining > Limits.Accounts) return Enrolment.Full;

        string[] returns = returning > 0
            ? [$"Commuters who had left, and return with at most the karma they left with: {returning}."]
            : [];
        var report = new ImportReport(
            joining + returning, updated, total - joining - returning - updated, [.. roster.Warnings, .. returns]);
        if (dryRun || report.Unchanged == total) return report;
        if (!books.Scheme.TakesBids(books.Now) && await connection.Single<bool>("SELECT bool_or(plan_changes) FROM roster"))
        {
            return Refusals.PlansFrozen;
        }

        await AddressChanges.ApplyImport(books, author);
        await Apply(connection, books.Scheme);
        await plans.Apply(connection);
        if (report.Added > 0)
        {
            await books.Log.Append(
                new Joined(), new Note(author), await Joiners(connection, books.Scheme.Rules, lastAccount, joining));
        }

        if (report.Added >= RosterStaging.ManyRows) await connection.Execute("SELECT service.analyze_roster()");
        books.Record(author, $"Imported a roster: {report.Added} added, {report.Updated} updated");
        await books.Commit(outdatesCaches: false);
        return report;
    }

    private static async Task<Line[]> Joiners(NpgsqlConnection connection, SchemeRules rules, int lastAccount, int newcomers)
    {
        var returning = await connection.Query(
            "SELECT account, left_with FROM roster WHERE left_with IS NOT NULL ORDER BY account",
            row => Join(row.GetInt32(0), new Karma(row.GetInt64(1))));
        return [.. returning, .. Enumerable.Range(lastAccount + 1, newcomers).Select(account => Join(account, null))];

        Line Join(int account, Karma? leftWith) =>
            Line.Move(account, Karma.Zero, Membership.OpeningBalance(rules.Endowment, leftWith));
    }

    private static async Task Apply(NpgsqlConnection connection, SchemeState scheme)
    {
        string[] statements =
        [
            """
            UPDATE service.commuters commuter
            SET name = roster.name, email = roster.email, plates = roster.plates, tag = roster.tag,
                imported_trip = trip, left_with = NULL
            FROM roster
            WHERE scheme_id = @scheme AND commuter.account = roster.account
              AND NOT is_new AND (details_change OR plan_changes OR roster.left_with IS NOT NULL)
            """,
            """
            INSERT INTO service.commuters (scheme_id, id, account, name, email, plates, tag, imported_trip)
            SELECT @scheme, id, account, name, email, plates, tag, trip FROM roster WHERE is_new
            """,
            "DELETE FROM service.vehicles WHERE scheme_id = @scheme AND code IN (SELECT code FROM released)",
            """
            INSERT INTO service.vehicles (scheme_id, code, account)
            SELECT @scheme, code, account FROM claimed WHERE details_change
            """,
            """
            DELETE FROM service.bids
            WHERE scheme_id = @scheme AND account IN (SELECT account FROM roster WHERE left_with IS NOT NULL)
            """,
        ];
        foreach (var statement in statements) await connection.Execute(statement, new { scheme = scheme.Id });
    }
}
