using Microsoft.AspNetCore.Mvc;

namespace KarmaLane.Web.Days;

/// <summary>The date in a route, and its <c>?round=</c>.</summary>
internal readonly record struct RouteRound(
    [FromRoute(Name = "date")] string DateText, [FromQuery(Name = "round")] string? Round, Visit Visit, DayHistory Days)
{
    public RouteDate Date => RouteDate.TryParse(DateText, out var date) ? date : default;

    /// <summary>The round that is named, or else the day's first.</summary>
    public ValueTask<DayRound> Find() => Days.RoundOn(Visit.Scheme, Date, Round);

    /// <summary>The round that is named, or else the auction's, on a day that is open or to come.</summary>
    public ValueTask<DayRound> FindFor(string? auction) =>
        string.IsNullOrEmpty(Round) && Visit.Scheme.RulesAhead(Date)?.RoundOf(auction) is { } index
            ? new(new DayRound(Date, index))
            : Find();

    /// <summary>An auction tells its own round, so one that is named as well must be that.</summary>
    public async ValueTask Check(string? auction)
    {
        if (string.IsNullOrEmpty(Round)) return;
        var named = await Find();
        if ((await Days.Get(Visit.Scheme, named)).Refusal is not null) return;
        if ((await Days.RulesOn(Visit.Scheme, Date)).RoundOf(auction) is { } held && held != named.Index)
        {
            throw new RefusedException(Ledger.Refusals.OtherRound("auction", auction!, Round));
        }
    }
}
