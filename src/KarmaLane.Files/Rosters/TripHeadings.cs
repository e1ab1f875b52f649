using KarmaLane.Core;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using KarmaLane.Files.Reading;
using KarmaLane.Files.Tables;

namespace KarmaLane.Files.Rosters;

internal enum TripPart
{
    Auction,
    Urgency,
    Days,
}

/// <summary>What a heading says of its column. What is null went unsaid.</summary>
internal readonly record struct TripHeading(TripPart? Part = null, Weekday? Day = null, int? Round = null);

/// <summary>Reads headings that name a round, a weekday or both, in any order: "am urgency", "Auction (Fri, pm)".</summary>
internal sealed class TripHeadings
{
    private static readonly Dictionary<TripHeading, Column> PlainColumns = new()
    {
        [new(TripPart.Auction)] = RosterColumns.Auction,
        [new(TripPart.Urgency)] = RosterColumns.Urgency,
        [new(TripPart.Days)] = RosterColumns.Days,
    };

    private readonly SchemeRules _rules;
    private readonly List<(string Word, TripHeading Means)> _words;
    private readonly Dictionary<TripHeading, Column> _columns = new(PlainColumns);

    public TripHeadings(SchemeRules rules)
    {
        _rules = rules;
        _words = [.. RoundWords(rules), .. DayWords(), .. PartWords()];
    }

    public Layout Layout => RosterColumns.Layout with { Recognise = Recognise };

    public Dictionary<TripHeading, Column> In(Header header) => _columns.Where(each => header.Has(each.Value)).ToDictionary();

    /// <summary>A word that two rounds share names neither.</summary>
    private static IEnumerable<(string, TripHeading)> RoundWords(SchemeRules rules) =>
        from round in (rules.Rounds ?? []).Index()
        from word in new[] { Fold(round.Item.Id), Fold(round.Item.Name), Column.Fold(round.Item.Name) }.Distinct()
        group round.Index by word into rounds
        where rounds.Key.Length > 0 && rounds.Count() == 1
        select (rounds.Key, new TripHeading(Round: rounds.Single()));

    private static IEnumerable<(string, TripHeading)> DayWords() =>
        from day in Enum.GetValues<Weekday>()
        let name = Fold(WrittenDays.NameOf(day))
        from length in Enumerable.Range(3, name.Length - 2)
        select (name[..length], new TripHeading(Day: day));

    private static IEnumerable<(string, TripHeading)> PartWords() =>
        from plain in PlainColumns
        from word in plain.Value.Headings
        select (word, plain.Key);

    private static string Fold(string text) => Details.Fold(Typed.Tidy(text));

    private static bool Means(Column column, string cell) => column.Fit(Column.Fold(cell)) > 0;

    private Column?[] Recognise(string[] cells)
    {
        var headings = Array.ConvertAll(cells, Parse);

        // Offices also tick attendance under "Mon" and "Tue", so those hold auctions only where an urgency has none without them.
        var weekdaysHoldAuctions = headings.Any(each => each?.Part == TripPart.Urgency)
            && !cells.Any(cell => Means(RosterColumns.Auction, cell));
        return Array.ConvertAll(headings, heading => heading switch
        {
            null or { Day: null, Round: null } or { Part: TripPart.Days, Day: not null } => null,
            { Part: null, Round: null } when !weekdaysHoldAuctions => null,
            { } named => ColumnOf(named with { Part = named.Part ?? TripPart.Auction }),
        });
    }

    /// <summary>Brackets may name the round, or hold a remark.</summary>
    private TripHeading? Parse(string cell)
    {
        if (cell.Length is 0 or > Limits.Text) return null;
        var heading = Parse(Fold(cell), default) ?? Parse(Column.Fold(cell), default);

        // A round called "Tag" must not take the column of tags.
        var isListed = heading is { Part: null, Day: null } && RosterColumns.Layout.Columns.Any(column => Means(column, cell));
        return isListed ? null : heading;
    }

    private TripHeading? Parse(ReadOnlySpan<char> rest, TripHeading said)
    {
        if (rest.IsEmpty) return said;
        foreach (var (word, (part, day, round)) in _words)
        {
            var repeats = (part, said.Part) is (not null, not null) || (day, said.Day) is (not null, not null)
                || (round, said.Round) is (not null, not null);
            if (repeats || !rest.StartsWith(word)) continue;

            var more = new TripHeading(said.Part ?? part, said.Day ?? day, said.Round ?? round);
            if (Parse(rest[word.Length..], more) is { } whole) return whole;
        }

        return null;
    }

    private Column ColumnOf(TripHeading heading)
    {
        if (_columns.TryGetValue(heading, out var known)) return known;

        var round = heading.Round is { } index ? $"{_rules.RoundAt(index)!.Id} " : "";
        var name = $"{heading.Day} {round}{_columns[new(heading.Part)].Name}".Trim();
        return _columns[heading] = new Column(name, name);
    }
}
