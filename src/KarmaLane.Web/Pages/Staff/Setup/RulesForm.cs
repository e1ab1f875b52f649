using KarmaLane.Core.Auctions;

namespace KarmaLane.Web.Pages.Staff.Setup;

/// <summary>Reads the form that creates a scheme or changes its rules. What is not on it, such as pacing, is kept.</summary>
internal static class RulesForm
{
    public static SchemeDraft ToDraft(this Form form, SchemeRules? current)
    {
        form.Require("name");
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(form["timeZone"] ?? "");
        if (zone is null) form.Fault("timeZone", "Choose a zone from the list, such as America/Chicago.");
        var days = form.Values.GetValueOrDefault("serviceDays");
        if (days.Count == 0) form.Fault("serviceDays", "Choose at least one day.");

        var to = form.Word<Recipients>("redistribution.to");
        var sharing = new RedistributionDraft { To = to, SeasonDays = to == Recipients.Nobody ? form.Count("redistribution.seasonDays") : null };
        if (form["noCeiling"] is not null) sharing = sharing with { Ceiling = null };
        else if (form.Amount("redistribution.ceiling") is { } ceiling) sharing = sharing with { Ceiling = ceiling };

        var kept = current is null ? new SchemeDraft() : SchemeDraft.From(current);
        var rounds = Enumerable.Range(0, FormRows.Rounds.Count(form)).Select(form.ToRound).ToList();
        var auctions = Enumerable.Range(0, FormRows.Auctions.Count(form))
            .Select(row => form.ToAuction(row, rounds, kept)).ToList();
        form.RequireAuctions(rounds, auctions);
        return kept with
        {
            Name = form["name"],
            TimeZone = zone,
            Clock = form.Word<Clock>("clock"),
            FirstDay = form.Date("firstDay"),
            LastDay = form.Values.ContainsKey("lastDay") ? form.Date("lastDay") : kept.LastDay,
            Cutoff = form.Time("cutoff"),
            Rounds = rounds,

            // Left out, they are kept as they stand when the change is made, with any that were added meanwhile.
            Holidays = null,
            ServiceDays = [.. Enum.GetValues<Weekday>().Where(day => days.Contains(day.ToWord()))],
            Endowment = form.Amount("endowment"),
            Redistribution = sharing,
            Strategy = form.Word<Strategy>("strategy"),
            Pacing = current is null || HasUsualPacing(current) ? null : kept.Pacing,
            Auctions = auctions,
        };
    }

    // Pacing that nobody chose follows the other rules, for as long as it may change.
    private static bool HasUsualPacing(SchemeRules rules) => rules.Pacing == PacingParameters.DefaultsOf(rules);

    private static RoundDraft ToRound(this Form form, int row)
    {
        form.Require(At("id"), At("cutoff"));
        return new(form[At("id")], form[At("name")], form.Time(At("cutoff")), DayBefore: form[At("dayBefore")] is not null);

        string At(string field) => FormRows.Rounds.Field(row, field);
    }

    private static AuctionDraft ToAuction(this Form form, int row, List<RoundDraft> rounds, SchemeDraft kept)
    {
        form.Require(At("id"), At("capacity"));
        var round = rounds is [_] ? 0 : FormRows.Rounds.Named(form, At("round"));
        if (round is null && rounds.Count > 0) form.Fault(At("round"), "Choose a round.");

        var id = form[At("id")];
        return (kept.Auctions?.FirstOrDefault(auction => auction?.Id == id) ?? new AuctionDraft(id)) with
        {
            Name = form[At("name")],
            Round = round is { } index ? rounds[index].Id : null,
            From = form.Time(At("from")),
            To = form.Time(At("to")),
            Capacity = form.Count(At("capacity")),
            TimeSaving = form.Number(At("timeSaving")),
        };

        string At(string field) => FormRows.Auctions.Field(row, field);
    }

    // The rules refuse this too, but name no field of the form.
    private static void RequireAuctions(this Form form, List<RoundDraft> rounds, List<AuctionDraft> auctions)
    {
        foreach (var (row, round) in rounds.Index())
        {
            if (auctions.Exists(auction => auction.Round == round.Id)) continue;
            form.Fault(FormRows.Rounds.Field(row, "id"), "No auction is in this round. Give it one below, or remove it.");
        }
    }
}
