namespace KarmaLane.Web.Pages.Staff.Schedule;

internal sealed record CapacityChange(LocalDate Date, AuctionRules Auction, int Capacity);

/// <summary>Changes lanes' places ahead of their cut-offs: on one date, or over a range.</summary>
internal static class ClosureRoutes
{
    public static void MapClosurePages(this RouteGroupBuilder console)
    {
        console.MapPage<CapacityPage>("/capacity");
        console.MapForm("/capacity", SetCapacity);
        console.MapPage<ClosurePage>("/closures");
        console.MapForm("/closures", AddClosure);
        console.MapForm("/closures/lift", Lift);
    }

    private static async Task<IResult> SetCapacity(Form form, Visit visit, Closures closures)
    {
        if (ReadChange(form, visit.Scheme) is not var (date, auction, capacity)) return View.Of<CapacityPage>();
        if (form["step"] == "review") return View.Of<CapacityPage>().With(new CapacityChange(date, auction, capacity));
        if (form["step"] != "confirm") return View.Of<CapacityPage>();

        var refusal = await closures.OverrideCapacity(visit.Scheme, date, auction.Id, capacity, form["reason"], visit.Author);
        var news = capacity == 0 ? "The lane is closed for this day." : "The places for this day are changed.";
        return form.Passes(refusal) ? View.Next(visit.Scheme.PageOf(date, auction.Round), news) : View.Of<CapacityPage>();
    }

    private static async Task<IResult> AddClosure(Form form, Visit visit, Closures closures)
    {
        if (ReadClosure(form, visit.Scheme) is not { } request) return View.Of<ClosurePage>();
        if (form["step"] == "review") return View.Of<ClosurePage>().With(request);
        if (form["step"] != "confirm") return View.Of<ClosurePage>();

        return await form.Attempt(() => closures.Add(visit.Scheme, request, visit.Author)) is { } closure
            ? View.Next(visit.Scheme.Console("/calendar"), $"The closure is set for {ClosureWords.Dates(closure)}.")
            : View.Of<ClosurePage>();
    }

    private static async Task<IResult> Lift(Form form, Visit visit, Closures closures)
    {
        var refusal = long.TryParse(form["closure"], out var id)
            ? await closures.Lift(visit.Scheme, id, visit.Author)
            : Refusal.NotFound("There is no such closure.");
        return form.Passes(refusal)
            ? View.Next(visit.Scheme.Console("/calendar"), "The closure is lifted. Days that have settled stay as they were.")
            : View.Of<CalendarPage>();
    }

    private static CapacityChange? ReadChange(Form form, SchemeState scheme)
    {
        form.Require("date", "auction", "reason");
        var (date, capacity) = (form.Date("date"), ReadPlaces(form));
        var rules = date is null ? null : scheme.RulesAhead(date.Value);
        var auction = rules?.Auctions.FirstOrDefault(each => each.Id == form["auction"]);
        if (rules is null) form.Fault("date", $"Choose a service day from {scheme.OpenDay.InBrief()} on.");
        else if (auction is null) form.Fault("auction", "This auction is not held on that day.");
        else if (new DayRound(date!.Value, rules.RoundOf(auction)) < scheme.Open)
        {
            form.Fault("auction", "Its round has settled. Shut the lane from that day's page instead.");
        }

        return form.IsValid ? new CapacityChange(date!.Value, auction!, capacity) : null;
    }

    private static ClosureRequest? ReadClosure(Form form, SchemeState scheme)
    {
        form.Require("from", "to", "reason");
        var (from, to, capacity) = (form.Date("from"), form.Date("to"), ReadPlaces(form));
        var (isForAll, ticked) = (form["every"] is not null, form.Values.GetValueOrDefault("auctions"));
        var past = $"Choose a day from {scheme.OpenDay.InBrief()} on.";
        if (from < scheme.OpenDay && from <= scheme.LastSettled?.Date) form.Fault("from", past);
        if (from > scheme.NextRules.LastDay) form.Fault("from", "The scheme has ended by then.");
        if (to < from) form.Fault("to", "The last day must not be before the first.");
        if (to < scheme.OpenDay) form.Fault("to", past);
        if (!isForAll && ticked.Count == 0) form.Fault("auctions", "Choose at least one auction, or all of them.");

        return form.IsValid
            ? new ClosureRequest(from!.Value, to!.Value, form["reason"]!, isForAll ? null : ticked.ToArray(), capacity)
            : null;
    }

    private static int ReadPlaces(Form form)
    {
        form.Require("capacity");
        var capacity = form.Count("capacity") ?? 0;
        form.Passes(SchemeChecks.OfCapacity("capacity", capacity));
        return capacity;
    }
}
