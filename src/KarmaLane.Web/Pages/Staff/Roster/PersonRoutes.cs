using KarmaLane.Web.Pages.Commute;

namespace KarmaLane.Web.Pages.Staff.Roster;

internal sealed record ProposedAdjustment(Karma Amount);

/// <summary>What an operator does for one commuter.</summary>
internal static class PersonRoutes
{
    public static void MapPersonPages(this RouteGroupBuilder console)
    {
        console.MapPage<DetailsPage>("/enrol");
        console.MapForm("/enrol", Enrol);

        var person = console.MapGroup("/commuters/{commuter}");
        person.MapPage<PersonPage>("");
        person.MapAccountFiles();
        person.MapPage<DetailsPage>("/details");
        person.MapForm("/details", Save);
        person.MapPage<AdjustPage>("/adjust");
        person.MapForm("/adjust", Adjust);
        person.MapPage<LeavePage>("/leave");
        person.MapForm("/leave", Leave);
        person.MapForm("/link", Invite);
        person.MapForm("/keys/{key:guid}/revoke", Revoke);
    }

    private static async Task<IResult> Enrol(Form form, Visit visit, Commuters roster, Enrolment enrolment)
    {
        form.Require("id");
        if (form["id"] is { } id && (await roster.GetListed(visit.Scheme, id)).OrNull() is { Enrolled: true }) form.Fault("id", "A commuter with this id is enrolled already.");
        return form.IsValid ? await Save(form["id"]!, form, visit, enrolment) : View.Of<DetailsPage>();
    }

    private static async Task<IResult> Save(string commuter, Form form, Visit visit, Enrolment enrolment)
    {
        var change = new CommuterChange
        {
            Name = form["name"],
            Email = form["email"],
            Plates = form["plates"]?.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            Tag = form["tag"],
        };
        return form.Passes((await enrolment.Put(visit.Scheme, commuter, change, visit.Author)).Refusal)
            ? View.Next(visit.Scheme.Commuter(commuter), "The details are saved.")
            : View.Of<DetailsPage>();
    }

    private static async Task<IResult> Adjust(
        string commuter, Form form, Visit visit, Commuters commuters, Corrections corrections)
    {
        form.Require("amount", "reason");
        if (form.Amount("amount") is not { } amount || !form.IsValid) return View.Of<AdjustPage>();
        if (form["step"] == "confirm")
        {
            var account = await commuters.AccountOf(visit.Scheme, commuter);
            var adjusted = await corrections.Adjust(visit.Scheme, account, amount, form["reason"], $"{form.Once()}", visit.Author);
            return form.Passes(adjusted.Refusal)
                ? View.Next(visit.Scheme.Commuter(commuter), $"The balance was adjusted to {adjusted.Value.Figure()} karma.")
                : View.Of<AdjustPage>();
        }

        var balance = (await commuters.Get(visit.Scheme, commuter)).Value.Balance;
        if (amount < -balance) form.Fault("amount", $"At most the balance of {balance.Exact()} can be taken.");
        if (amount == Karma.Zero || amount > Limits.Amount) form.Fault("amount", $"Enter an amount other than 0, up to {Limits.Amount.ToShortString()}.");
        return View.Of<AdjustPage>().With(form.IsValid && form["step"] == "review" ? new ProposedAdjustment(amount) : null);
    }

    private static async Task<IResult> Leave(string commuter, Form form, Visit visit, Enrolment enrolment)
    {
        var (scheme, erases) = (visit.Scheme, form["erase"] is not null);
        var refusal = erases ? await enrolment.Erase(scheme, commuter, visit.Author) : await enrolment.Leave(scheme, commuter, visit.Author);

        // Someone who is not found has been erased, perhaps by this same form a moment ago.
        return refusal is null or { Code: RefusalCode.NotFound }
            ? View.Next(scheme.Console("/commuters"), erases ? "The person's details are erased." : "The enrolment has ended.")
            : throw new RefusedException(refusal);
    }

    // A link is a key whose token nobody is told, so it is listed, recorded and revoked like any other.
    private static async Task<IResult> Invite(string commuter, Form form, HttpContext context, Visit visit, Keys keys, Sessions sessions)
    {
        var request = new KeyRequest(Role.Commuter, visit.Scheme.Slug, commuter, "Sign-in link");
        return await form.Attempt(() => keys.Create(request, visit.Caller, form.Once(), isLink: true)) is { } key
            ? View.Of<InvitationPage>().With(new Uri(Cookie.Origin(context) + Addresses.Link(await sessions.Invite(key.Id))))
            : View.Of<PersonPage>();
    }

    private static async Task<IResult> Revoke(string commuter, Guid key, Form form, Visit visit, Keys keys) => form.Passes(await keys.Revoke(key, visit.Caller))
        ? View.Next(visit.Scheme.Commuter(commuter), "It is revoked, and any device that used it is signed out.")
        : View.Of<PersonPage>();
}
