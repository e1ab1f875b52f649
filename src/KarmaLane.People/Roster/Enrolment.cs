using KarmaLane.Audit.Log;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Books;
using KarmaLane.People.Access;
using KarmaLane.People.Mail;

namespace KarmaLane.People.Roster;

/// <summary>One commuter's joining, changing, leaving, returning and erasure.</summary>
public sealed class Enrolment(Bookkeeper bookkeeper)
{
    internal static Refusal Full { get; } = Refusal.TooLarge(
        $"A scheme holds at most {Limits.Accounts:N0} accounts, those of leavers included.");

    /// <param name="author">
    /// The member of staff, or null for the commuter, who may change neither their enrolment nor their vehicles.
    /// </param>
    public async Task<Outcome<Commuter>> Put(SchemeState scheme, string id, CommuterChange change, string? author)
    {
        if (Details.FaultInId(id) is { } fault) return Refusal.Invalid("id", fault);
        if (change.Check() is { } refusal) return refusal;

        await using var books = await bookkeeper.Open(scheme.Id);
        return await Put(books, id, change, author);
    }

    /// <summary>Commits, with whatever the caller has written under the same lock, unless it refuses.</summary>
    internal static async Task<Outcome<Commuter>> Put(OpenBooks books, string id, CommuterChange change, string? author)
    {
        var scheme = books.Scheme;
        var known = await books.Context.FindCommuter(scheme.Id, id);
        var before = known?.Row ?? new(scheme.Id, id, await books.LastAccount() + 1, null, null, [], null, null, null);
        var row = change.ApplyTo(before) with { LeftWith = null };
        var joins = known is not { Enrolled: true };
        var codes = VehicleCode.Of(row.Plates, row.Tag);
        var vehiclesChange = !codes.ToHashSet().SetEquals(VehicleCode.Of(before.Plates, before.Tag));

        // Putting a friend's plate on one's account would give karma away.
        if (author is null && (joins || vehiclesChange))
        {
            return new Refusal(RefusalCode.Forbidden, "Only an operator can enrol a commuter, or change plates and tags.");
        }

        if (joins && books.Scheme.Ended) return Refusals.Ended;
        if (row.Account > Limits.Accounts) return Full;
        if (vehiclesChange && await Register(books, row.Account, codes) is { } taken) return taken;

        if (known is not null && !string.Equals(row.Email, before.Email, StringComparison.OrdinalIgnoreCase))
        {
            if (author is null && await AddressChanges.RefuseAnother(books, row.Account) is { } tooOften) return tooOften;
            if (author is null && before.Email is { } old && old != known.Profile?.UnconfirmedEmail)
            {
                await books.Context.KeepFirstMailbox(scheme.Id, row.Account, old);
            }

            await books.Context.MarkUnconfirmed(scheme.Id, row.Account, author is null ? row.Email : null);
            await AddressChanges.Apply(books, row, author);
            known = known with { Profile = await books.Context.Profiles.FindAsync(scheme.Id, row.Account) };
        }

        books.Context.Entry(row).State = known is null ? EntityState.Added : EntityState.Modified;
        var balance = known?.Balance ?? Karma.Zero;
        if (joins)
        {
            Karma? leftWith = before.LeftWith is { } left ? new Karma(left) : null;
            balance = Membership.OpeningBalance(books.Scheme.Rules.Endowment, leftWith);
            await books.Log.Append(new Joined(), new Note(author!), new[] { Line.Move(row.Account, Karma.Zero, balance) });
            if (known is not null) await DropBids(books, row.Account);
        }

        if (author is not null && (joins || vehiclesChange))
        {
            books.Record(author, $"{(joins ? "Enrolled" : "Changed the plates or tag of")} account {row.Account}");
        }

        var chosen = known?.Profile ?? Profiles.Default(scheme.Id, row.Account);
        var profile = change.ApplyTo(chosen);
        if (profile != chosen) await books.Context.SaveChoices(profile);

        await books.Commit(outdatesCaches: known is not null && row.Strategy != before.Strategy);
        return new KnownCommuter(row, balance.Micro, known?.Multiplier, profile).View(books.Scheme);
    }

    /// <summary>
    /// The balance goes to the pool, and the bid, plan, trips and vehicles are dropped. Leaving twice changes nothing more.
    /// </summary>
    public async Task<Refusal?> Leave(SchemeState scheme, string id, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        if (await books.Context.FindCommuter(scheme.Id, id) is not { } known) return Commuters.NotFound(id);
        if (!known.Enrolled) return null;
        await Leave(books, known, author);
        await books.Commit();
        return null;
    }

    /// <summary>
    /// Ends the enrolment, and forgets the person, their id and their keys. The account's history stays, with no name on it.
    /// </summary>
    public async Task<Refusal?> Erase(SchemeState scheme, string id, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        if (await books.Context.FindCommuter(scheme.Id, id) is not { } known) return Commuters.NotFound(id);
        if (known.Enrolled) await Leave(books, known, author);

        await books.Context.Commuters.Where(row => row.SchemeId == scheme.Id && row.Id == id).ExecuteDeleteAsync();
        await books.Connection.Execute(
            """
            DELETE FROM service.sessions
            WHERE key_id IN (SELECT id FROM service.keys WHERE scheme = @Slug AND commuter = @commuter);
            DELETE FROM service.sessions
            WHERE subject IN (@commuter, @subject);
            DELETE FROM service.keys WHERE scheme = @Slug AND commuter = @commuter;
            DELETE FROM service.join_requests
            WHERE scheme_id = @Id AND (mailbox IN (service.mailbox(@email), @firstMailbox) OR subject IN (@commuter, @subject));
            DELETE FROM service.messages WHERE scheme_id = @Id AND account IS NULL AND lower(address) = lower(@email)
            """,
            new
            {
                scheme.Id,
                scheme.Slug,
                commuter = id,
                email = known.Row.Email ?? "",
                firstMailbox = known.Profile?.FirstMailbox ?? "",
                subject = known.Profile?.Subject ?? id,
            });
        await books.Connection.Execute(
            """
            DELETE FROM service.profiles WHERE scheme_id = @Id AND account = @Account;
            DELETE FROM service.push_subscriptions WHERE scheme_id = @Id AND account = @Account;
            DELETE FROM service.messages WHERE scheme_id = @Id AND account = @Account
            """,
            new { scheme.Id, known.Row.Account });
        await Keys.CountRevocation(books.Context);
        books.Record(author, $"Erased the person behind account {known.Row.Account}");
        await books.Commit();
        return null;
    }

    private static async Task Leave(OpenBooks books, KnownCommuter known, string author)
    {
        var (scheme, account) = (books.Scheme.Id, known.Row.Account);
        await books.Log.Append(new Left(), new Note(author), new[] { Line.Move(account, known.Balance, Karma.Zero) });
        await DropBids(books, account);

        // The commuter's row first: a change of plan that holds it is then waited for, and deleted.
        await books.Connection.Execute(
            """
            UPDATE service.commuters SET left_with = @balance, plates = '{}', tag = NULL, imported_trip = NULL
            WHERE scheme_id = @scheme AND account = @account;
            DELETE FROM service.vehicles WHERE scheme_id = @scheme AND account = @account;
            DELETE FROM service.plans WHERE scheme_id = @scheme AND account = @account;
            DELETE FROM service.trips WHERE scheme_id = @scheme AND account = @account;
            DELETE FROM service.pauses WHERE scheme_id = @scheme AND account = @account;
            DELETE FROM service.learning WHERE scheme_id = @scheme AND account = @account
            """,
            new { scheme, account, balance = known.Micro });
        books.Record(author, $"Ended the enrolment of account {account}");
    }

    // Also on returning: a bid that raced the leaving may have been written just after it.
    private static Task<int> DropBids(OpenBooks books, int account) => books.Connection.Execute(
        "DELETE FROM service.bids WHERE scheme_id = @Id AND day = @OpenDay AND account = @account",
        new { books.Scheme.Id, books.Scheme.OpenDay, account });

    private static async Task<Refusal?> Register(OpenBooks books, int account, string[] codes)
    {
        var vehicles = books.Context.Vehicles.Where(vehicle => vehicle.SchemeId == books.Scheme.Id);
        var taken = await vehicles.FirstOrDefaultAsync(vehicle => codes.Contains(vehicle.Code) && vehicle.Account != account);
        if (taken is not null)
        {
            var field = taken.Code[0] == VehicleCode.PlateMark ? "plates" : "tag";
            var owner = await books.Context.Commuters.SingleAsync(
                row => row.SchemeId == taken.SchemeId && row.Account == taken.Account);
            return Refusal.Conflict($"\"{field}\": {taken.Code[1..]} already belongs to commuter {Text.Quote(owner.Id)}.", field);
        }

        await vehicles.Where(vehicle => vehicle.Account == account).ExecuteDeleteAsync();
        books.Context.Vehicles.AddRange(codes.Select(code => new VehicleRow(books.Scheme.Id, code, account)));
        return null;
    }
}
