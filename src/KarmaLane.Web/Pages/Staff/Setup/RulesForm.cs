using System.Globalization;
using KarmaLane.Core.Auctions;

namespace KarmaLane.Web.Pages.Staff.Setup;

/// <summary>Reads the form that creates a scheme or changes its rules. Holidays and pacing are not on it, and are kept.</summary>
internal static class RulesForm
{
    private static readonly string[] AuctionFields = ["id", "name", "from", "to", "capacity", "timeSaving"];

    public static string AuctionField(int row, string field) => $"auctions[{row}].{field}";

    public static int AuctionRows(this Form form) => Enumerable.Range(0, Limits.Auctions).TakeWhile(row => form.Values.ContainsKey(AuctionField(row, "id"))).Count();

    /// <returns>Whether the button pressed only adds or removes a row.</returns>
    public static bool ChangeRows(this Form form)
    {
        var rows = form.AuctionRows();
        if (form["add"] is not null) form.Values[AuctionField(rows, "id")] = "";
        if (!int.TryParse(form["remove"], CultureInfo.InvariantCulture, out var removed) || removed < 0) return form["add"] is not null;
        for (var row = removed; row < rows; row++)
        {
            foreach (var field in AuctionFields)
            {
                form.Values.Remove(AuctionField(row, field));
                if (form.Values.TryGetValue(AuctionField(row + 1, field), out var next)) form.Values[AuctionField(row, field)] = next;
            }
        }

        return true;
    }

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
        return new SchemeDraft
        {
            Name = form["name"],
            TimeZone = zone,
            Clock = form.Word<Clock>("clock"),
            FirstDay = form.Date("firstDay"),
            Cutoff = form.Time("cutoff"),
            ServiceDays = [.. Enum.GetValues<Weekday>().Where(day => days.Contains(day.ToWord()))],
            Endowment = form.Amount("endowment"),
            Redistribution = sharing,
            Strategy = form.Word<Strategy>("strategy"),
            Pacing = current is null || HasUsualPacing(current) ? null : SchemeDraft.From(current).Pacing,
            Auctions = [.. Enumerable.Range(0, form.AuctionRows()).Select(row => form.ToAuction(row))],
        };
    }

    // Pacing that nobody chose follows the other rules, for as long as it may change.
    private static bool HasUsualPacing(SchemeRules rules) =>
        rules.Pacing == PacingParameters.For(rules.Endowment, rules.LargestTimeSaving(), rules.Redistribution);

    private static AuctionDraft ToAuction(this Form form, int row)
    {
        form.Require(At("id"), At("capacity"));
        return new(form[At("id")], form[At("name")], form.Time(At("from")), form.Time(At("to")), form.Count(At("capacity")), form.Number(At("timeSaving")));

        string At(string field) => AuctionField(row, field);
    }
}
