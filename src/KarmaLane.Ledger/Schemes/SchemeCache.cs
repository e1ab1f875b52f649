using System.Collections.Concurrent;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Signing;
using KarmaLane.Core.Pacing;
using KarmaLane.Ledger.Days;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Ledger.Schemes;

/// <summary>Holds each scheme's state on this node, and reloads it for a caller who knows of a later revision.</summary>
public sealed class SchemeCache(Database database, Pulse pulse)
{
    private readonly ConcurrentDictionary<int, SchemeState> _states = new();
    private readonly ConcurrentDictionary<int, Batcher<Revision, SchemeState>> _loaders = new();

    /// <summary>The scheme as it is now, on any node.</summary>
    public async ValueTask<SchemeState?> Find(string slug) =>
        (await pulse.Read()).Schemes.TryGetValue(slug, out var scheme) ? await Get(scheme) : null;

    /// <summary>Every scheme as it is now, in order of slug.</summary>
    public async Task<List<SchemeState>> All()
    {
        List<SchemeState> all = [];
        foreach (var (_, revision) in (await pulse.Read()).Schemes.OrderBy(each => each.Key, StringComparer.Ordinal)) all.Add(await Get(revision));
        return all;
    }

    /// <summary>The scheme at that revision or a later one.</summary>
    public ValueTask<SchemeState> Get(SchemeRevision scheme) => Cached(scheme.Id, scheme.Revision) is { } state
        ? new(state)
        : new(_loaders.GetOrAdd(scheme.Id, id => new(wanted => Reload(id, wanted))).Add(scheme.Revision).Result);

    /// <summary>Loads on the caller's connection: one who holds a lock must not wait for a second.</summary>
    internal static async Task<SchemeState> Load(int id, LedgerContext context)
    {
        var entries = context.Entries.Where(entry => entry.SchemeId == id);
        var head = await (from scheme in context.Schemes
                          join open in context.OpenDays on scheme.Id equals open.SchemeId
                          where scheme.Id == id
                          select new { scheme, open, Epoch = LedgerContext.Epoch() }).SingleAsync();
        var day = head.open;

        // Settlements are picked by day, and so agree with the head. A later override or key may slip in, which does no harm.
        long[] named = [day.Opening, day.Rules, day.NextRules];
        var found = await entries.Where(entry => named.Contains(entry.Position))
            .Concat(entries.Where(entry => entry.Kind == Kinds.Key))
            .Concat(entries.Where(entry => entry.Kind == Kinds.Capacity && entry.Day >= day.Date))
            .Concat(entries.Where(entry => entry.Kind == Kinds.Settlement && entry.Day < day.Date).OrderByDescending(entry => entry.Day).Take(PriceHistory.Length))
            .Select(entry => entry.Body).ToListAsync();

        var log = found.Select(body => Entry.Parse(body)).OrderBy(entry => entry.Index).ToList();
        var rules = At<RulesSet>(day.Rules).Rules;
        var settled = log.Select(entry => entry.Event).OfType<DaySettled>().ToList();
        var overrides = new Dictionary<(LocalDate, string), int>();
        foreach (var set in log.Select(entry => entry.Event).OfType<CapacitySet>()) overrides[(set.Date, set.Auction)] = set.Capacity;

        return new SchemeState
        {
            Id = id,
            Slug = head.scheme.Slug,
            Revision = new Revision(head.Epoch, head.scheme.Revision),
            Rules = rules,
            NextRules = At<RulesSet>(day.NextRules).Rules,
            OpenDay = day.Date,
            Opening = At<DayOpened>(day.Opening),
            Sealed = day.Sealed,
            RecentDays = [.. log.Where(entry => entry.Event is DaySettled).Select(Day.Settled)],
            Advisor = new Advisor(rules, new PriceHistory(settled.Select(each => new PastDay(each.Auctions, each.Dividend)))),
            Key = VerifierKey.Parse(log.Select(entry => entry.Event).OfType<KeySet>().Last().Key),
            SeasonDaysSoFar = day.SeasonDays,
            Overrides = overrides,
        };

        T At<T>(long position) where T : LogEvent => (T)log.First(entry => entry.Index == position).Event;
    }

    private SchemeState? Cached(int id, Revision seen) =>
        _states.TryGetValue(id, out var state) && state.Revision.Covers(seen) ? state : null;

    // A scheme is loaded by one batch at a time, so the last load is the newest.
    private async Task<SchemeState> Reload(int id, IReadOnlyList<Revision> wanted)
    {
        if (_states.TryGetValue(id, out var kept) && wanted.All(kept.Revision.Covers)) return kept;

        await using var context = database.QuickContext();
        return _states[id] = await Load(id, context);
    }
}
