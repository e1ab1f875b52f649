using System.Security.Cryptography;
using System.Text;

namespace KarmaLane.Ledger.Books;

/// <param name="Refunded">How many winners were repaid.</param>
public sealed record Refund(int Refunded, Karma Total);

/// <summary>Mends what went wrong, by new entries. Each can be sent twice and moves karma once.</summary>
public sealed class Corrections(Bookkeeper bookkeeper)
{
    /// <param name="closeLane">Whether the permits end too. That can also follow an earlier refund.</param>
    public async Task<Outcome<Refund>> Refund(
        SchemeState scheme, LocalDate date, string auction, string? reason, bool closeLane, string author)
    {
        if (Text.FaultInReason(reason) is { } fault) return Refusal.Invalid("reason", fault);

        await using var books = await bookkeeper.OpenPatiently(scheme.Id);
        var settled = await books.Context.SettledAuction(books.Scheme, date, auction);
        if (settled.Refusal is { } refusal) return refusal;

        var note = new Note(author, reason);
        var earlier = (await books.Context.RefundsOn(scheme.Id, date)).Find(refund => refund.Auction == auction);
        var refunded = earlier ?? await Repay(books, date, settled.Value, note);
        var shuts = closeLane && books.Scheme.ShuttingOf(date, auction) is null;
        if (shuts)
        {
            await books.Log.Append(new LaneShut(date, auction), note);
            books.Record(author, $"Shut {auction} on {date.ToIso()}, which ended its permits", reason);
        }

        if (earlier is null || shuts) await books.Commit();
        return new Refund(refunded.Repaid, refunded.Total);
    }

    /// <returns>The balance after the adjustment, also when it is repeated later.</returns>
    public async Task<Outcome<Karma>> Adjust(
        SchemeState scheme, int account, Karma amount, string? reason, string? idempotencyKey, string author)
    {
        if (string.IsNullOrWhiteSpace(idempotencyKey))
        {
            return Refusal.Invalid("Idempotency-Key", "is a required header: any text that is new for each adjustment");
        }

        if (Text.FaultInLine(idempotencyKey) is { } keyFault) return Refusal.Invalid("Idempotency-Key", keyFault);
        if (Text.FaultInReason(reason) is { } fault) return Refusal.Invalid("reason", fault);
        if (amount == Karma.Zero || amount > Limits.Amount || amount < -Limits.Amount)
        {
            return Refusal.Invalid("amount", $"must be within {Limits.Amount.ToShortString()} karma either way, and not 0");
        }

        await using var books = await bookkeeper.Open(scheme.Id);
        if (await books.Context.Accounts.FindAsync(scheme.Id, account) is not { } found) return Refusals.NotEnrolled;

        var fingerprint = SHA256.HashData(Encoding.UTF8.GetBytes($"{account} {amount} {reason}"));
        if (await books.Context.Adjustments.FindAsync(scheme.Id, idempotencyKey) is { } earlier)
        {
            return earlier.Fingerprint.SequenceEqual(fingerprint)
                ? new Karma(earlier.Balance)
                : new Refusal(
                    RefusalCode.IdempotencyConflict,
                    "This Idempotency-Key was used for a different adjustment.", "Idempotency-Key");
        }

        if (!found.Enrolled) return Refusals.NotEnrolled;
        var before = new Karma(found.Balance);
        var balance = before + amount;
        if (balance < Karma.Zero) return Refusals.InsufficientKarma(-amount, before);

        await books.Log.Append(new Adjusted(), new Note(author, reason), new[] { Line.Move(account, before, balance) });
        books.Context.Adjustments.Add(new AdjustmentRow(scheme.Id, idempotencyKey, fingerprint, balance.Micro));
        books.Record(author, $"Adjusted account {account} by {amount.ToShortString()} karma", reason);
        await books.Commit();
        return balance;
    }

    private static async Task<Refunded> Repay(OpenBooks books, LocalDate date, SettledAuction settled, Note note)
    {
        var (scheme, (entry, result)) = (books.Scheme, settled);
        var auction = result.Id;
        var price = result.Price ?? Karma.Zero;
        var accounts = (await books.Context.WinnersIn(scheme.Id, entry))[auction].ToArray();
        var balances = await books.Context.Accounts
            .Where(account => account.SchemeId == scheme.Id && account.Enrolled && accounts.Contains(account.Number))
            .ToDictionaryAsync(account => account.Number, account => new Karma(account.Balance));
        Line[] lines = [.. accounts.Select(account => balances.TryGetValue(account, out var balance)
            ? Line.Move(account, balance, balance + price)
            : Line.Move(account, Karma.Zero, Karma.Zero))];

        var refunded = new Refunded(date, auction, balances.Count, price * balances.Count);
        await books.Log.Append(refunded, note, lines);

        var repaid = $"{refunded.Total.ToShortString()} karma to {balances.Count} winners";
        books.Record(note.Author, $"Refunded {auction} on {date.ToIso()}: {repaid}", note.Reason);
        return refunded;
    }
}
