using KarmaLane.Core.Roster;
using KarmaLane.People.Inviting;

namespace KarmaLane.Web.Pages.SignIn;

/// <summary>Asking for a sign-in link by e-mail. The answer is the same whether the address is known or not.</summary>
internal static class LinkRequestRoutes
{
    // A known address takes more work, which must not show.
    private static readonly TimeSpan ShortestAnswer = TimeSpan.FromMilliseconds(250);

    public static void MapLinkRequests(this RouteGroupBuilder routes)
    {
        routes.MapForm("/sign-in/mail", Ask);
        routes.MapPage<LinkSentPage>("/sign-in/mail");
    }

    private static async Task<IResult> Ask(Form form, HttpContext context, LinkRequestLimit limit, LinkRequests requests)
    {
        var L = context.Language();
        if (form["email"] is not { } address || Details.FaultInEmail(address) is not null)
        {
            form.Fault("email", L["Enter an e-mail address, such as name@example.org."]);
            return View.Of<SignInPage>();
        }

        if (!limit.Admit(context.Connection.RemoteIpAddress))
        {
            form.Fault("email", L["Too many links were asked for from here. Try again in a minute."]);
            context.Response.Headers.RetryAfter = "60";
            return View.Of<SignInPage>(StatusCodes.Status429TooManyRequests);
        }

        await Task.WhenAll(Task.Delay(ShortestAnswer), requests.Ask(address));
        return View.Next("/sign-in/mail");
    }
}
