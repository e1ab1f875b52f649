namespace KarmaLane.Web.Days;

internal static class ClosureApi
{
    public static void MapClosures(this RouteGroupBuilder scheme)
    {
        var routes = scheme.MapGroup("/closures").WithTags("Closures");
        routes.MapGet("", List).Allow(Permission.Public).WithSummary("List the closures that hold now or lie ahead");
        routes.MapPost("", Add).Allow(Permission.Operate)
            .WithSummary("Close lanes, or change their places, over a range of dates");
        routes.MapDelete("/{id}", Lift).Allow(Permission.Operate).WithSummary("Lift a closure, for the rounds that are to come");
    }

    private static Page<Closure> List(Visit visit) => new(visit.Scheme.Ended ? [] : visit.Scheme.Capacities.Closures, Next: null);

    private static async Task<Answer<Closure>> Add(ClosureRequest request, Visit visit, Closures closures) =>
        await closures.Add(visit.Scheme, request, visit.Author);

    private static async Task<Done> Lift(string id, Visit visit, Closures closures) => long.TryParse(id, out var number)
        ? await closures.Lift(visit.Scheme, number, visit.Author)
        : Refusal.NotFound($"There is no closure {Text.Quote(id)}.");
}
