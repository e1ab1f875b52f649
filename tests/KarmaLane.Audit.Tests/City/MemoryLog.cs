using System.Text;
using KarmaLane.Audit.Export;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Proofs;
using KarmaLane.Audit.Receipts;
using KarmaLane.Audit.Signing;
using KarmaLane.Audit.Verification;
using KarmaLane.Core;
using NodaTime;

namespace KarmaLane.Audit.Tests.City;

/// <summary>An entry before it is hashed. Its supply follows from its lines, unless <see cref="Claim"/> changes it.</summary>
internal sealed record Draft(Instant At, LocalDate Day, LogEvent Event, Line[] Lines, Note Note)
{
    public Func<Supply, Supply> Claim { get; init; } = supply => supply;
}

/// <summary>A log whose owner can change any entry, and then hash and sign it all again with the real key.</summary>
internal sealed class MemoryLog : IStoredLog
{
    public const string Origin = "city.example/karma/ring-road";

    private readonly List<(Draft Draft, Entry Entry, StoredEntry Stored, LinePage[] Pages)> _entries = [];

    public SigningKey Signer { get; set; } = KeyOf(1);

    public VerifierKey Key => Signer.VerifierFor(Origin);

    public int Count => _entries.Count;

    public string Checkpoint => Signer.Sign(new(Origin, Count, MerkleTree.Root(Leaves())));

    public Supply Supply => Count == 0 ? Supply.None : _entries[^1].Entry.Supply;

    public (Draft Draft, Entry Entry, StoredEntry Stored, LinePage[] Pages) this[int index] => _entries[index];

    public static SigningKey KeyOf(byte fill) => new([.. Enumerable.Repeat(fill, SigningKey.Length)]);

    public void Append(Draft draft)
    {
        var endowment = _entries.Select(each => each.Draft.Event).OfType<RulesSet>().LastOrDefault()?.Rules.Endowment ?? Karma.Zero;
        var gained = new Karma(draft.Lines.Sum(line => line.Net.Micro));
        var supply = draft.Claim(Supply.After(draft.Event.CommutersAdded(draft.Lines.Length), endowment, gained));
        var (entry, stored, pages) = StoredEntry.Compose(Count, draft.At, draft.Day, draft.Event, supply, draft.Lines, draft.Note);
        _entries.Add((draft, entry, stored, pages));
    }

    /// <summary>Puts any number of entries in the place of one.</summary>
    public void Splice(int index, Func<Draft, Draft[]> change)
    {
        Draft[] drafts = [.. change(_entries[index].Draft), .. _entries.Skip(index + 1).Select(each => each.Draft)];
        Truncate(index);
        foreach (var draft in drafts) Append(draft);
    }

    public void Rewrite(int index, Func<Draft, Draft> change) => Splice(index, draft => [change(draft)]);

    public void Rewrite<T>(int index, Func<T, T> change)
        where T : LogEvent => Rewrite(index, draft => draft with { Event = change((T)draft.Event) });

    /// <summary>Replaces the lines of these accounts, or adds them.</summary>
    public void RewriteLines(int index, params string[] texts) => Rewrite(index, draft => draft with
    {
        Lines = [.. texts.Select(TestCity.LineOf).UnionBy(draft.Lines, line => line.Account).OrderBy(line => line.Account)],
    });

    public void DropLine(int index, int account) =>
        Rewrite(index, draft => draft with { Lines = [.. draft.Lines.Where(line => line.Account != account)] });

    public void RewriteBody(int index, Func<string, string> change)
    {
        var stored = _entries[index].Stored;
        var body = Encoding.UTF8.GetBytes(change(Encoding.UTF8.GetString(stored.Body)));
        _entries[index] = _entries[index] with { Stored = stored with { Body = body } };
    }

    public void Truncate(int count) => _entries.RemoveRange(count, Count - count);

    public IAsyncEnumerable<StoredEntry> Entries(CancellationToken cancellation) => _entries.Select(each => each.Stored).ToAsyncEnumerable();

    public IAsyncEnumerable<byte[]> Pages(CancellationToken cancellation) =>
        _entries.SelectMany(each => each.Pages, (_, page) => page.Text).ToAsyncEnumerable();

    public async Task<byte[]> Export()
    {
        using var output = new ResponseStream();
        await ExportWriter.Write(output, this, CancellationToken.None);
        return output.ToArray();
    }

    public async Task<Outcome<AuditSummary>> Verify(string? since = null) =>
        ExportVerifier.Verify(new MemoryStream(await Export()), Key, since);

    public async Task<string?> Fault(string? since = null) => (await Verify(since)).Refusal?.Message;

    public Receipt ReceiptFor(int index, int account)
    {
        var (_, _, stored, pages) = _entries[index];
        var page = Array.FindIndex(pages, page => page.LastAccount >= account);
        return Receipt.Create(
            Checkpoint, stored, MerkleTree.Prove(Leaves(), index), [.. pages.Select(each => each.Root)], page, pages[page].Text, account);
    }

    private Hash[] Leaves()
    {
        using var hasher = new TreeHasher();
        return [.. _entries.Select(each => hasher.Leaf(each.Stored.Body))];
    }
}
