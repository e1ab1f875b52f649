using KarmaLane.Core.Roster;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Pages.Commute;

/// <summary>The fields of the weekly plan: an auction and an urgency for each weekday and round.</summary>
internal static class WeekForm
{
    public static string AuctionField(Weekday day, int round) => $"{Prefix(day, round)}.auction";

    public static string UrgencyField(Weekday day, int round) => $"{Prefix(day, round)}.urgency";

    /// <summary>Sent with the form, since one drawn for other rounds would wipe the trips that it did not show.</summary>
    public static string RoundsOf(SchemeState scheme) => string.Join(' ', scheme.NextRules.Rounds?.Select(each => each.Id) ?? []);

    public static Dictionary<int, IReadOnlyDictionary<Weekday, Trip?>> ReadWeek(this Form form, SchemeState scheme)
    {
        if ((form["rounds"] ?? "") != RoundsOf(scheme))
        {
            form.Values.Clear();
            var changed = form.L["The timetable changed while this page was open. Check your plan, and save it again."];
            form.Passes(Refusal.Conflict(changed));
            return [];
        }

        return Enumerable.Range(0, scheme.NextRules.RoundsADay()).ToDictionary(round => round, WeekOf);

        IReadOnlyDictionary<Weekday, Trip?> WeekOf(int round) =>
            Enum.GetValues<Weekday>().ToDictionary(day => day, day => form.ReadTrip(scheme, day, round));
    }

    private static Trip? ReadTrip(this Form form, SchemeState scheme, Weekday day, int round)
    {
        var (auctionField, urgencyField) = (AuctionField(day, round), UrgencyField(day, round));
        if (form[auctionField] is not { } auction) return null;
        if (WeeklyPlan.IsLost(scheme, auction) || WeeklyPlan.RoundOf(scheme, auction) != round)
        {
            form.Fault(auctionField, form.L["This time is no longer offered. Choose another, or no trip."]);
        }

        form.Require(urgencyField);
        return new Trip(auction, form.Urgency(urgencyField) ?? default);
    }

    private static string Prefix(Weekday day, int round) => round == 0 ? day.ToWord() : $"{day.ToWord()}.{round + 1}";
}
