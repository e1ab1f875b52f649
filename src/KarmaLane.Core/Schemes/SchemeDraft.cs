using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using NodaTime;

namespace KarmaLane.Core.Schemes;

/// <summary>A scheme as an operator writes it. Only the time zone and the auctions are required.</summary>
public sealed record SchemeDraft
{
    private static readonly LocalTime UsualCutoff = new(5, 0);

    private readonly bool _givesLastDay;

    public string? Name { get; init; }

    [Required]
    public DateTimeZone? TimeZone { get; init; }

    public Clock? Clock { get; init; }

    public LocalDate? FirstDay { get; init; }

    /// <summary>Left out, it stays as it is. Null removes it.</summary>
    public LocalDate? LastDay { get; init => (field, _givesLastDay) = (value, true); }

    /// <summary>Ignored where there are rounds, which each have their own.</summary>
    public LocalTime? Cutoff { get; init; }

    public IReadOnlyList<RoundDraft?>? Rounds { get; init; }

    public IReadOnlyList<Weekday>? ServiceDays { get; init; }

    public IReadOnlyList<LocalDate>? Holidays { get; init; }

    public Karma? Endowment { get; init; }

    public RedistributionDraft? Redistribution { get; init; }

    public Strategy? Strategy { get; init; }

    public PacingDraft? Pacing { get; init; }

    [Required]
    public IReadOnlyList<AuctionDraft?>? Auctions { get; init; }

    /// <summary>Ignored, so that a scheme can be fetched, edited and sent back.</summary>
    public JsonElement? Id { get; init; }

    /// <inheritdoc cref="Id"/>
    public JsonElement? OpenDay { get; init; }

    /// <inheritdoc cref="Id"/>
    public JsonElement? OpenRound { get; init; }

    /// <inheritdoc cref="Id"/>
    public JsonElement? Ended { get; init; }

    /// <inheritdoc cref="Id"/>
    public JsonElement? Archived { get; init; }

    /// <inheritdoc cref="Id"/>
    public JsonElement? Warnings { get; init; }

    public static SchemeDraft From(SchemeRules rules) => new()
    {
        Name = rules.Name,
        TimeZone = rules.TimeZone,
        Clock = rules.Clock,
        FirstDay = rules.FirstDay,
        LastDay = rules.LastDay,
        Cutoff = rules.Cutoff,
        Rounds = rules.Rounds?.Select(each => new RoundDraft(each.Id, each.Name, each.Cutoff, each.DayBefore)).ToList(),
        ServiceDays = rules.ServiceDays,
        Holidays = rules.Holidays,
        Endowment = rules.Endowment,
        Redistribution = new() { To = rules.Redistribution.To, Ceiling = rules.Redistribution.Ceiling, SeasonDays = rules.Redistribution.SeasonDays },
        Strategy = rules.Strategy,
        Pacing = new(rules.Pacing.InitialMultiplier, rules.Pacing.MinMultiplier, rules.Pacing.MaxMultiplier, rules.Pacing.Step),
        Auctions = [.. rules.Auctions.Select(DraftOf)],
    };

    public bool GivesLastDay() => _givesLastDay;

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

        foreach (var (index, round) in (Rounds ?? []).Index())
        {
            if (round?.Id is null) return Refusal.Invalid($"rounds[{index}].id", "is required");
            if (round.Cutoff is null) return Refusal.Invalid($"rounds[{index}].cutoff", "is required");
        }

        var endowment = Endowment ?? Karma.FromWhole(100);
        if (SchemeChecks.OfEndowment(endowment) is { } refusal) return refusal;

        var rounds = Rounds is { Count: > 0 } ? Rounds.Select(round => Complete(round!)).ToList() : null;
        var cutoff = rounds?[0].Cutoff
            ?? Cutoff
            ?? Auctions.Select(auction => auction!.From ?? UsualCutoff).Append(UsualCutoff).Min();
        var local = now.InZone(TimeZone);
        var daysToNextCutoff = (local.TimeOfDay >= cutoff ? 1 : 0) + (rounds?[0].DayBefore == true ? 1 : 0);
        var clock = Clock ?? Schemes.Clock.Scheduled;
        var auctions = Auctions.Select(auction => Complete(auction!, cutoff, rounds)).ToList();
        var redistribution = new Redistribution(
            Redistribution?.To ?? Recipients.Bidders,
            Redistribution?.GivesCeiling() == true ? Redistribution.Ceiling : endowment * 2,
            Redistribution?.SeasonDays);

        var rules = new SchemeRules
        {
            Name = NameOr(Name, id),
            TimeZone = TimeZone,
            Clock = clock,
            FirstDay = FirstDay ?? local.Date.PlusDays(clock == Schemes.Clock.Scheduled ? daysToNextCutoff : 0),
            LastDay = LastDay,
            Cutoff = cutoff,
            Rounds = rounds,
            ServiceDays = [.. (ServiceDays ?? [Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri]).Distinct().Order()],
            Holidays = [.. (Holidays ?? []).Distinct().Order()],
            Endowment = endowment,
            Redistribution = redistribution,
            Strategy = Strategy ?? Core.Pacing.Strategy.Pacing,
            Pacing = PacingParameters.ForRounds(
                endowment, auctions.Max(auction => auction.TimeSaving),
                (double?)redistribution.SeasonDays * (rounds?.Count ?? 1), Pacing ?? new()),
            Auctions = auctions,
        };
        return SchemeChecks.Of(rules).FirstOrDefault() is { } fault ? fault : rules;
    }

    /// <summary>
    /// The rules that follow <paramref name="current"/>. The clock, the first and last days and holidays stay unless given.
    /// Once a commuter has joined, so do the endowment and pacing, and they can no longer change.
    /// </summary>
    public Outcome<SchemeRules> Amend(SchemeRules current, bool anyoneHasJoined, string id, Instant now)
    {
        var draft = this with
        {
            Clock = Clock ?? current.Clock,
            FirstDay = FirstDay ?? current.FirstDay,
            LastDay = _givesLastDay ? LastDay : current.LastDay,
            Holidays = Holidays ?? current.Holidays,
        };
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

    private static AuctionDraft DraftOf(AuctionRules auction) =>
        new(auction.Id, auction.Name, auction.From, auction.To, auction.Capacity, auction.TimeSaving) { Round = auction.Round };

    private static RoundRules Complete(RoundDraft round) =>
        new(round.Id!, NameOr(round.Name, round.Id!), round.Cutoff!.Value, round.DayBefore ?? false);

    private static AuctionRules Complete(AuctionDraft auction, LocalTime cutoff, List<RoundRules>? rounds)
    {
        var id = auction.Round ?? (rounds is [var only] ? only.Id : null);
        var earliest = rounds?.Find(round => round.Id == id) switch
        {
            null => cutoff,
            { DayBefore: true } => LocalTime.Midnight,
            var round => round.Cutoff,
        };
        var (from, to) = (auction.From ?? earliest, auction.To ?? LocalTime.Midnight);
        var name = NameOr(auction.Name, auction.Id!);
        return new(auction.Id!, name, from, to, auction.Capacity!.Value, auction.TimeSaving ?? 1) { Round = id };
    }
}
