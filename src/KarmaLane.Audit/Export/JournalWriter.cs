using System.Globalization;
using System.Text;
using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Audit.Export;

/// <summary>Writes a log as an hledger journal, in which each posting has an amount and asserts the balance after it.</summary>
public static class JournalWriter
{
    private const string Header = """
        ; KarmaLane journal, version 1. Check it with: hledger -f FILE check
        ; A transaction's code is the index of its entry in the log.
        commodity 1000.000000 karma

        """;

    public static async Task Write(Stream output, IStoredLog log, CancellationToken cancellation)
    {
        await using var journal = new StreamWriter(output, bufferSize: 64 << 10, leaveOpen: true);
        await using var pages = log.Pages(cancellation).GetAsyncEnumerator(cancellation);
        var (text, parser, before) = (new StringBuilder(Header), new LineParser(), Supply.None);
        await foreach (var stored in log.Entries(cancellation))
        {
            var entry = Entry.Parse(stored.Body);
            if (entry.Lines == 0) continue;

            // A comment inside a transaction can hold tags and dates. One outside it is only text, and a note is one line of ASCII.
            text.Append("\n; ").Append(Encoding.UTF8.GetString(stored.Note)).Append('\n');
            text.Append(CultureInfo.InvariantCulture, $"{entry.Day.ToIso()} ({entry.Index}) {Describe(entry.Event)}\n");
            for (var written = 0; written < entry.Lines; written += LinePage.Capacity)
            {
                if (!await pages.MoveNextAsync()) throw new InvalidDataException($"The lines of entry {entry.Index} are missing.");
                foreach (var line in parser.ParsePage(pages.Current)) Post(text, line);
                await Flush();
            }

            // These come from the entry's own totals, so a transaction balances only if its lines agree with them.
            Post(text, "pool", before.Pool, entry.Supply.Pool);
            if (entry.Supply.Issued != before.Issued) Post(text, "issued", -before.Issued, -entry.Supply.Issued);
            before = entry.Supply;
        }

        await Flush();

        async Task Flush()
        {
            await journal.WriteAsync(text, cancellation);
            text.Clear();
        }
    }

    private static string Describe(LogEvent happened) => happened switch
    {
        Refunded refund => $"refund of {refund.Auction} on {refund.Date.ToIso()}",
        DaySettled { Round: { } round } => $"settlement of round {round}",
        _ => happened.Kind,
    };

    private static void Post(StringBuilder text, string account, Karma before, Karma after) =>
        text.Append(CultureInfo.InvariantCulture, $"    {account}  {after - before} karma = {after} karma\n");

    private static void Post(StringBuilder text, Line line)
    {
        text.Append(CultureInfo.InvariantCulture, $"    commuters:{line.Account}  {line.Net} karma = {line.Balance} karma");
        if (line.Auction is not null)
        {
            var result = line.Won ? "won" : "lost";
            text.Append(CultureInfo.InvariantCulture, $"  ; bid {line.Bid} in {line.Auction}, {result}");
            text.Append(CultureInfo.InvariantCulture, $", paid {line.Paid}, gained {line.Gained}");
        }

        text.Append('\n');
    }
}
