using KarmaLane.Core.Pacing;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using KarmaLane.Files.Reading;
using KarmaLane.Files.Tables;

namespace KarmaLane.Files.Rosters;

/// <summary>Reads a row's trips: one for each auction cell, with the urgency and days whose headings fit it best.</summary>
internal sealed class TripReader
{
    private readonly SchemeRules _rules;
    private readonly Header _header;
    private readonly AuctionNames _auctions;
    private readonly Dictionary<TripHeading, Column> _columns;

    public TripReader(SchemeRules rules, Header header, Dictionary<TripHeading, Column> columns)
    {
        (_rules, _header, _auctions) = (rules, header, new(rules));

        // In the file's order, so that of two clashing trips the later is blamed.
        _columns = columns.OrderBy(each => header.PlacesOf(each.Value)[0]).ToDictionary();
    }

    public List<WeeklyTrip> Read(Row row)
    {
        List<ReadTrip> trips = [];
        foreach (var (heading, column) in _columns)
        {
            if (heading.Part != TripPart.Auction || row.Value(column) is not { } text) continue;
            var trip = Read(row, heading, column, text);
            CheckForClash(row, trip, trips);
            trips.Add(trip);
        }

        foreach (var (heading, column) in _columns)
        {
            if (heading.Part == TripPart.Urgency && row.Value(column) is not null) CheckForAuction(row, heading, trips);
        }

        return trips.ConvertAll(trip => trip.Weekly);
    }

    private static bool Covers(TripHeading wide, TripHeading trip) =>
        (wide.Day is null || wide.Day == trip.Day) && (wide.Round is null || wide.Round == trip.Round);

    private ReadTrip Read(Row row, TripHeading heading, Column column, string text)
    {
        var auction = _auctions.Find(row, column, text, heading.Round is { } round ? _rules.RoundAt(round) : null);
        if (auction is not null) heading = heading with { Round = _rules.RoundOf(auction) };

        var trip = new Trip(auction?.Id ?? "", UrgencyFor(row, heading));
        return new(new(trip, heading.Day is { } day ? [day] : DaysFor(row, heading)), heading, column);
    }

    private Urgency UrgencyFor(Row row, TripHeading trip)
    {
        var (column, text) = Closest(row, trip with { Part = TripPart.Urgency });
        if (text is null)
        {
            row.Check(column ?? RosterColumns.Urgency, "is required where an auction is given");
            return default;
        }

        var inPercent = text.EndsWith('%') || _header.NameOf(column!).Contains('%');
        var value = Numbers.Parse(text.TrimEnd('%')) / (inPercent ? 100 : 1);
        if (Urgency.TryParse(FormattableString.Invariant($"{value}"), out var urgency)) return urgency;

        row.Check(column!, $"must be {Urgency.Expected}, or a percentage such as 75%", text);
        return default;
    }

    private IReadOnlyList<Weekday>? DaysFor(Row row, TripHeading trip)
    {
        if (Closest(row, trip with { Part = TripPart.Days }) is not ({ } column, { } text)) return null;
        if (WrittenDays.Parse(text) is { } days) return days;

        row.Check(column, "must list days of the week, such as Mon-Thu or mon;wed", text);
        return [];
    }

    /// <summary>The closest column with a value, or else the closest that is blank.</summary>
    private (Column? Column, string? Text) Closest(Row row, TripHeading wanted)
    {
        Column? blank = null;
        foreach (var heading in (ReadOnlySpan<TripHeading>)
            [wanted, wanted with { Round = null }, wanted with { Day = null }, new(wanted.Part)])
        {
            if (!_columns.TryGetValue(heading, out var column)) continue;
            if (row.Value(column) is { } text) return (column, text);
            blank ??= column;
        }

        return (blank, null);
    }

    private void CheckForClash(Row row, ReadTrip trip, List<ReadTrip> earlier)
    {
        foreach (var other in earlier)
        {
            if (!trip.HasAuction || !other.HasAuction || other.Heading.Round != trip.Heading.Round) continue;
            foreach (var day in DaysOf(trip).Intersect(DaysOf(other)).Take(1))
            {
                var round = _rules.RoundAt(trip.Heading.Round!.Value) is { } named ? $" in round {named.Id}" : "";
                row.Check(
                    trip.Column,
                    $"gives a second trip on {WrittenDays.NameOf(day)}{round}, after \"{_header.NameOf(other.Column)}\"; "
                    + "clear one, or keep them apart with a column \"days\"");
            }
        }
    }

    private IReadOnlyList<Weekday> DaysOf(ReadTrip trip) => trip.Weekly.Days ?? _rules.ServiceDays;

    /// <summary>An urgency that no trip can use means that an auction was forgotten.</summary>
    private void CheckForAuction(Row row, TripHeading urgency, List<ReadTrip> trips)
    {
        if (trips.Exists(trip => !trip.HasAuction || Covers(urgency, trip.Heading))) return;

        var own = _columns.FirstOrDefault(each => each.Key.Part == TripPart.Auction && Covers(urgency, each.Key)).Value;
        if (own is not null || urgency is { Day: null, Round: null })
        {
            row.Check(own ?? RosterColumns.Auction, "is required where an urgency is given");
            return;
        }

        row.Check(_columns[urgency], "has no auction to go with; give one under a heading with the same weekday or round");
    }

    /// <param name="Heading">That of its column, with the round of its auction.</param>
    private sealed record ReadTrip(WeeklyTrip Weekly, TripHeading Heading, Column Column)
    {
        public bool HasAuction => Weekly.Trip.Auction.Length > 0;
    }
}
