using KarmaLane.People.Newcomers;
using KarmaLane.Web.Pages.SignIn;

namespace KarmaLane.Web.Pages.Join;

/// <summary>
/// An address is proved first, and the name and plates are asked for afterwards. So nobody can have their own plates confirmed
/// by someone else's click.
/// </summary>
internal static class JoinRoutes
{
    public static void MapJoining(this RouteGroupBuilder pages)
    {
        var join = pages.MapGroup("/schemes/{scheme}/join").Allow(Permission.Public).WithMetadata(Audience.Newcomer);
        join.MapPage<JoinPage>("");
        join.MapForm("", SendLink);
        join.MapPage<ApplicationPage>("/confirm");
        join.MapForm("/confirm", Apply);
    }

    /// <returns>Null if the request proves nothing, or its link is no longer good.</returns>
    public static Applicant? ApplicantOf(HttpContext context, SchemeState scheme, JoinLinks links)
    {
        var subject = SessionCookie.CitizenOf(context)?.Subject;
        if (!context.Request.Query.TryGetValue("token", out var token)) return subject is null ? null : new(null, subject);
        return links.Read(scheme.Slug, token) is { } address ? new(address, subject) : null;
    }

    private static async Task<IResult> SendLink(
        Form form, HttpContext context, Visit visit, Applications applications, JoinLinks links,
        LinkRequestLimit callers, MailboxLimit mailboxes)
    {
        if (!await applications.AreOpen(visit.Scheme)) return View.Of<JoinPage>(StatusCodes.Status409Conflict);
        if (form["email"] is not { } address || !Mailbox.IsPlain(address))
        {
            form.Fault("email", form.L["Enter an e-mail address, such as name@example.org."]);
            return View.Of<JoinPage>();
        }

        if (!callers.Admit(context.Connection.RemoteIpAddress))
        {
            form.Fault("email", form.L["Too many links were asked for from here. Try again in a minute."]);
            context.Response.Headers.RetryAfter = "60";
            return View.Of<JoinPage>(StatusCodes.Status429TooManyRequests);
        }

        // A refusal would tell the caller that someone else has asked with this address.
        if (mailboxes.Admit(address)) await links.Send(visit.Scheme, address, form.L);
        return View.Next(visit.Scheme.Public("/join?sent=yes"));
    }

    private static async Task<IResult> Apply(
        Form form, HttpContext context, Visit visit, Applications applications, JoinLinks links)
    {
        if (ApplicantOf(context, visit.Scheme, links) is not { } applicant)
        {
            return View.Of<ApplicationPage>(StatusCodes.Status410Gone);
        }

        var plates = form["plates"]?.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var applied = await applications.Apply(visit.Scheme, applicant, form["name"] ?? "", plates ?? [], form.L);
        if (applied.Refusal is { } refusal)
        {
            Explain(form, refusal);
            return View.Of<ApplicationPage>();
        }

        return applied.Value.Session is { } session
            ? await SignInRoutes.Start(context, session, next: null)
            : View.Next(visit.Scheme.Public("/join/confirm") + context.Request.QueryString);
    }

    private static void Explain(Form form, Refusal refusal)
    {
        if (refusal.Field is null)
        {
            form.Passes(refusal with { Message = form.L["This scheme cannot take more requests just now."] });
        }
        else if (refusal.Field == "name")
        {
            form.Fault("name", form.L["Enter your name, in at most {0} characters.", Limits.Text]);
        }
        else
        {
            form.Fault("plates", form.L["Enter up to {0} number plates, with commas between them.", Limits.Plates]);
        }
    }
}
