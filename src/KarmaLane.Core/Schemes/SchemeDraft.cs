using System.Text.Json;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using NodaTime;

namespace KarmaLane.Core.Schemes;

public sealed record AuctionDraft(
    string? Id = null, string? Name = null, LocalTime? From = null, LocalTime? To = null, int? Capacity = null, double? TimeSaving = null);

public sealed record PacingDraft(
    double? InitialMultiplier = null, double? MinMultiplier = null, double? MaxMultiplier = null, double? Step = null);

public sealed record RedistributionDraft
{
    private readonly bool _givesCeiling;

    public Recipients? To { get; init; }

    /// <summary>Twice the endowment when left out; none when null.</summary>
    public Karma? Ceiling { get; init => (field, _givesCeiling) = (value, true); }

    public int? SeasonDays { get; init; }

    public bool GivesCeiling() => _givesCeiling;
}

/// <summary>A scheme as an operator writes it. Only the time zone and the auctions are required.</summary>
public sealed record SchemeDraft
{
    private static readonly LocalTime UsualCutoff = new(5, 0);

    public string? Name { get; init; }

    public DateTimeZone? TimeZone { get; init; }

    public Clock? Clock { get; init; }

    public LocalDate? FirstDay { get; init; }

    public LocalTime? Cutoff { get; init; }

    public IReadOnlyList<Weekday>? ServiceDays { get; init; }

    public IReadOnlyList<LocalDate>? Holidays { get; init; }

    public Karma? Endowment { get; init; }

    public RedistributionDraft? Redistribution { get; init; }

    public Strategy? Strategy { get; init; }

    public PacingDraft? Pacing { get; init; }

    public IReadOnlyList<AuctionDraft?>? Auctions { get; init; }

    /// <summary>Ignored, so that a scheme can be fetched, edited and sent back.</summary>
    public JsonElement? Id { get; init; }

    /// <inheritdoc cref="Id"/>
    public JsonElement? OpenDay { get; init; }

    /// <inheritdoc cref="Id"/>
    public JsonElement? Warnings { get; init; }

    public static SchemeDraft From(SchemeRules rules) => new()
    {
        Name = rules.Name,
        TimeZone = rules.TimeZone,
        Clock = rules.Clock,
        FirstDay = rules.FirstDay,
        Cutoff = rules.Cutoff,
        ServiceDays = rules.ServiceDays,
        Holidays = rules.Holidays,
        Endowment = rules.Endowment,
        Redistribution = new() { To = rules.Redistribution.To, Ceiling = rules.Redistribution.Ceiling, SeasonDays = rules.Redistribution.SeasonDays },
        Strategy = rules.Strategy,
        Pacing = new(rules.Pacing.InitialMultiplier, rules.Pacing.MinMultiplier, rules.Pacing.MaxMultiplier, rules.Pacing.Step),
        Auctions = [.. rules.Auctions.Select(each => new AuctionDraft(each.Id, each.Name, each.From, each.To, each.Capacity, each.TimeSaving))],
    };

    /// <summary>Fills in the defaults and checks the whole. With no first day, the scheme starts at the next cut-off.</summary>
    public Outcome<SchemeRules> ToRules(string id, Instant now)
    {
        if (TimeZone is null) return Refusal.Invalid("timeZone", "is required, such as America/Chicago");
        if (Auctions is not { Count: > 0 }) return Refusal.Invalid("auctions", "must list at least one auction");
        if (Auctions.Count > Limits.Auctions) return Refusal.Invalid("auctions", $"must list at most {Limits.Auctions} auctions");
        foreach (var (index, auction) in Auctions.Index())
        {
            if (auction?.Id is null) return Refusal.Invalid($"auctions[{index}].id", "is required");
            if (auction.Capacity is null) return Refusal.Invalid($"auctions[{index}].capacity", "is required");
        }

        var endowment = Endowment ?? Karma.FromWhole(100);
        if (SchemeChecks.OfEndowment(endowment) is { } refusal) return refusal;

        var cutoff = Cutoff ?? Auctions.Select(auction => auction!.From ?? UsualCutoff).Append(UsualCutoff).Min();
        var local = now.InZone(TimeZone);
        var clock = Clock ?? Schemes.Clock.Scheduled;
        var auctions = Auctions.Select(auction => Complete(auction!, cutoff)).ToList();
        var redistribution = new Redistribution(
            Redistribution?.To ?? Recipients.Bidders,
            Redistribution?.GivesCeiling() == true ? Redistribution.Ceiling : endowment * 2,
            Redistribution?.SeasonDays);

        var rules = new SchemeRules
        {
            Name = NameOr(Name, id),
            TimeZone = TimeZone,
            Clock = clock,
            FirstDay = FirstDay ?? local.Date.PlusDays(clock == Schemes.Clock.Scheduled && local.TimeOfDay >= cutoff ? 1 : 0),
            Cutoff = cutoff,
            ServiceDays = [.. (ServiceDays ?? [Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri]).Distinct().Order()],
            Holidays = [.. (Holidays ?? []).Distinct().Order()],
            Endowment = endowment,
            Redistribution = redistribution,
            Strategy = Strategy ?? Core.Pacing.Strategy.Pacing,
            Pacing = PacingParameters.For(
                endowment, auctions.Max(auction => auction.TimeSaving), redistribution,
                Pacing?.InitialMultiplier, Pacing?.MinMultiplier, Pacing?.MaxMultiplier, Pacing?.Step),
            Auctions = auctions,
        };
        return SchemeChecks.Of(rules).FirstOrDefault() is { } fault ? fault : rules;
    }

    /// <summary>
    /// The rules that follow <paramref name="current"/>. The clock, the first day and imported holidays stay unless given.
    /// Once a commuter has joined, so do the endowment and pacing, and they can no longer change.
    /// </summary>
    public Outcome<SchemeRules> Amend(SchemeRules current, bool anyoneHasJoined, string id, Instant now)
    {
        var draft = this with { Clock = Clock ?? current.Clock, FirstDay = FirstDay ?? current.FirstDay, Holidays = Holidays ?? current.Holidays };
        if (!anyoneHasJoined) return draft.ToRules(id, now);

        var (initial, min, max, step) = current.Pacing;
        var outcome = (draft with
        {
            Endowment = Endowment ?? current.Endowment,
            Pacing = new(Pacing?.InitialMultiplier ?? initial, Pacing?.MinMultiplier ?? min, Pacing?.MaxMultiplier ?? max, Pacing?.Step ?? step),
        }).ToRules(id, now);

        if (outcome.Refusal is not null) return outcome;
        if (outcome.Value.Endowment != current.Endowment) return Fixed("endowment");
        if (outcome.Value.Pacing != current.Pacing) return Fixed("pacing");
        return outcome.Value.FirstDay != current.FirstDay ? Fixed("firstDay") : outcome;

        static Refusal Fixed(string field) =>
            Refusal.Conflict($"\"{field}\" cannot change once a commuter has joined. Leave it out to keep it.", field);
    }

    private static string NameOr(string? name, string id) => string.IsNullOrWhiteSpace(name) ? id : name;

    private static AuctionRules Complete(AuctionDraft auction, LocalTime cutoff) => new(
        auction.Id!, NameOr(auction.Name, auction.Id!), auction.From ?? cutoff, auction.To ?? LocalTime.Midnight,
        auction.Capacity!.Value, auction.TimeSaving ?? 1);
}
