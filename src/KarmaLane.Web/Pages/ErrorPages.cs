using KarmaLane.Web.Http;
using KarmaLane.Web.Pages.Everyone;
using KarmaLane.Web.Pages.SignIn;

namespace KarmaLane.Web.Pages;

/// <summary>A problem as a person in a browser should meet it.</summary>
internal static class ErrorPages
{
    public static bool AreWanted(HttpContext context) =>
        !context.Request.Path.StartsWithSegments("/v1")
        && (context.GetEndpoint() is not RouteEndpoint || (Audience.Of(context) is { } audience && audience != Audience.StaffTool))
        && context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    public static IResult For(HttpContext context, Problem problem)
    {
        if (problem.Status != StatusCodes.Status401Unauthorized) return View.Of<ErrorPage>(problem.Status).With(context, problem);
        var request = context.Request;
        return View.Next(HttpMethods.IsGet(request.Method) ? $"/sign-in?next={Uri.EscapeDataString(request.Path + request.QueryString)}" : "/sign-in");
    }
}
