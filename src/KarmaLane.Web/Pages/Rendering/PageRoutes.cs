using Microsoft.AspNetCore.Components;

namespace KarmaLane.Web.Pages.Rendering;

internal static class PageRoutes
{
    public static IEndpointConventionBuilder MapPage<TPage>(this RouteGroupBuilder routes, string pattern)
        where TPage : IComponent => routes.MapGet(pattern, context => View.Of<TPage>().ExecuteAsync(context));

    /// <summary>The handler runs only for a form that one of our own pages sent.</summary>
    public static RouteHandlerBuilder MapForm(this RouteGroupBuilder routes, string pattern, Delegate handler) =>
        routes.MapPost(pattern, handler).AddEndpointFilter(async (call, next) =>
        {
            // Read here first, so that the form is held to our limits and not to the framework's.
            await Form.BindAsync(call.HttpContext);
            await FormTokens.Validate(call.HttpContext);
            return await next(call);
        });
}
