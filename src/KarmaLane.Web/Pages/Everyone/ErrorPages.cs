namespace KarmaLane.Web.Pages.Everyone;

internal sealed class ErrorPages : IErrorPages
{
    private static bool AreWanted(HttpContext context) =>
        !context.Request.Path.StartsWithSegments("/v1")
        && (context.GetEndpoint() is not RouteEndpoint || (Audience.Of(context) is { } audience && audience != Audience.StaffTool))
        && context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    private static bool IsUnknownCitizen(HttpContext context) => Audience.Of(context) == Audience.Commuter
        && context.Features.Get<Visit>() is { SchemeExists: true }
        && context.Features.Get<HeldSession>() is { Commuter: null };

    public IResult? For(HttpContext context, Problem problem)
    {
        if (!AreWanted(context)) return null;
        if (problem.Status == StatusCodes.Status404NotFound && IsUnknownCitizen(context))
        {
            return View.Of<NotEnrolledPage>(problem.Status).With(problem);
        }

        if (problem.Status != StatusCodes.Status401Unauthorized) return View.Of<ErrorPage>(problem.Status).With(problem);
        var request = context.Request;
        return View.Next(HttpMethods.IsGet(request.Method) ? $"/sign-in?next={Uri.EscapeDataString(request.Path + request.QueryString)}" : "/sign-in");
    }
}
