using KarmaLane.Ledger.Books;

namespace KarmaLane.Ledger.Setup;

/// <param name="Auctions">All if left out.</param>
/// <param name="Reason">Shown to commuters and to the public.</param>
/// <param name="Capacity">0 if left out.</param>
public sealed record ClosureRequest(
    LocalDate From, LocalDate To, string Reason, IReadOnlyList<string?>? Auctions = null, int? Capacity = null);

/// <summary>Changes auctions' places ahead of their cut-offs: on one date, or over a range.</summary>
public sealed class Closures(Bookkeeper bookkeeper)
{
    private static readonly Refusal Settling = Outage.Retry("The round is settling, and its places cannot change.");

    public async Task<Refusal?> OverrideCapacity(
        SchemeState scheme, LocalDate date, string auction, int capacity, string? reason, string author)
    {
        if (Check(capacity, reason) is { } refusal) return refusal;

        await using var books = await bookkeeper.Open(scheme.Id);
        scheme = books.Scheme;
        var rules = scheme.RulesAhead(date);
        var round = new DayRound(date, rules?.RoundOf(auction) ?? (date == scheme.OpenDay ? scheme.Open.Index : 0));
        if (round <= scheme.LastSettled || (round == scheme.Open && scheme.Sealed)) return scheme.Closed(round);
        if (rules is null) return Refusals.NoServiceDay(date);
        if (rules.RoundOf(auction) is null) return Refusals.NoAuction(auction, date);

        var already = scheme.Capacities.SingleChanges.GetValueOrDefault((date, auction));
        if (already?.Capacity == capacity && already == scheme.Capacities.On(date, auction)) return null;

        await books.Log.Append(new CapacitySet(date, auction, capacity), new Note(author, reason));
        books.Record(author, Describe(auction, $"on {date.ToIso()}", capacity), reason);
        await books.Commit();
        return null;
    }

    /// <summary>Rounds that have settled stay as they were. Sending the last closure again gives the same one.</summary>
    public async Task<Outcome<Closure>> Add(SchemeState scheme, ClosureRequest request, string author)
    {
        if (request.To < request.From) return Refusal.Invalid("to", "must not be before \"from\"");
        if (Check(request.Capacity ?? 0, request.Reason) is { } refusal) return refusal;

        await using var books = await bookkeeper.Open(scheme.Id);
        scheme = books.Scheme;
        if ((CheckDates(scheme, request) ?? CheckAuctions(scheme, request.Auctions)) is { } fault) return fault;

        string[]? auctions = request.Auctions?.OfType<string>().Distinct().ToArray();
        var (from, capacity) = (LocalDate.Max(request.From, scheme.OpenDay), request.Capacity ?? 0);
        var closure = new Closure(Id: 0, from, request.To, auctions, capacity, request.Reason);
        if (Repeated(scheme.Capacities, closure) is { } earlier) return earlier;
        if (IsSettling(scheme, closure)) return Settling;
        if (scheme.Capacities.Closures.Count >= Limits.Closures)
        {
            return Refusal.TooLarge($"At most {Limits.Closures:N0} closures can lie ahead. Lift one, or wait until one is over.");
        }

        var note = new Note(author, closure.Reason);
        var entry = await books.Log.Append(new ClosureSet(from, closure.To, auctions, capacity), note);
        books.Record(author, Describe(Lanes(closure), Dates(closure), capacity), closure.Reason);
        await books.Commit();
        return closure with { Id = entry.Index };
    }

    /// <summary>The rounds that it had yet to reach get their places back. Lifting it twice changes nothing more.</summary>
    public async Task<Refusal?> Lift(SchemeState scheme, long id, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        scheme = books.Scheme;
        if (await books.Context.Entries.FindAsync(scheme.Id, id) is not { Kind: Kinds.Closure } entry)
        {
            return Refusal.NotFound($"There is no closure {id}.");
        }

        if (scheme.Ended) return Refusals.Ended;
        if (entry.Day < scheme.OpenDay) return Refusal.Conflict($"Closure {id} ended on {entry.Day.ToIso()}.");
        if (scheme.Capacities.Closures.FirstOrDefault(each => each.Id == id) is not { } closure) return null;
        if (IsSettling(scheme, closure)) return Settling;

        await books.Log.Append(new ClosureLifted(id), new Note(author));
        books.Record(author, $"Lifted the closure of {Lanes(closure)} {Dates(closure)}");
        await books.Commit();
        return null;
    }

    private static Refusal? Check(int capacity, string? reason) => SchemeChecks.OfCapacity("capacity", capacity)
        ?? (Text.FaultInReason(reason) is { } fault ? Refusal.Invalid("reason", fault) : null);

    private static Refusal? CheckDates(SchemeState scheme, ClosureRequest request)
    {
        if (scheme.Ended) return Refusals.Ended;
        var open = scheme.OpenDay.ToIso();
        if (request.To < scheme.OpenDay) return Refusal.Invalid("to", $"must not be before the open day, {open}");
        if (request.From > scheme.NextRules.LastDay) return Refusal.Invalid("from", "must not be after the scheme's last day");

        // A start on the weekend just gone is harmless. One on a day that was held would seem to close what it cannot.
        return request.From < scheme.OpenDay && request.From <= scheme.LastSettled?.Date
            ? Refusal.Invalid("from", $"must not be before the open day, {open}. To shut a lane after its cut-off, refund it")
            : null;
    }

    private static Refusal? CheckAuctions(SchemeState scheme, IReadOnlyList<string?>? auctions)
    {
        if (auctions is { Count: 0 or > Limits.Auctions })
        {
            return Refusal.Invalid("auctions", $"must list from 1 to {Limits.Auctions} auctions, or be left out for all");
        }

        foreach (var (index, id) in (auctions ?? []).Index())
        {
            if ((scheme.Rules.RoundOf(id) ?? scheme.NextRules.RoundOf(id)) is not null) continue;
            return Refusals.UnknownAuction($"auctions[{index}]", id, scheme.NextRules);
        }

        return null;
    }

    private static Closure? Repeated(Capacities ahead, Closure wanted)
    {
        if (ahead.Closures is not [.., var last] || ahead.SingleChanges.Values.Any(change => change.Entry > last.Id)) return null;
        if (!(wanted.Auctions ?? []).SequenceEqual(last.Auctions ?? [])) return null;
        return wanted with { Id = last.Id, Auctions = last.Auctions } == last ? last : null;
    }

    private static bool IsSettling(SchemeState scheme, Closure closure) =>
        scheme.Sealed && scheme.Opening.Auctions.Any(auction => closure.Covers(scheme.OpenDay, auction.Id));

    private static string Describe(string lanes, string when, int capacity) =>
        capacity == 0 ? $"Closed {lanes} {when}" : $"Set {lanes} {when} to {capacity} places";

    private static string Lanes(Closure closure) => closure.Auctions switch
    {
        null => "every lane",
        { Count: > 5 } many => $"{many.Count} lanes",
        var few => string.Join(", ", few),
    };

    private static string Dates(Closure closure) => $"from {closure.From.ToIso()} to {closure.To.ToIso()}";
}
