namespace KarmaLane.Web.Pages.Commute;

internal static class MessageRoutes
{
    public static void MapMessagesPage(this RouteGroupBuilder me)
    {
        me.MapPage<MessagesPage>("/messages");
        me.MapForm("/messages", Choose);
        me.MapForm("/messages/address", ChangeAddress);
    }

    private static Task<IResult> Choose(Form form, Visit visit, Enrolment enrolment) =>
        Save(new() { Notify = form.Word<Notify>("notify"), Remind = form["remind"] == "on" }, form, visit, enrolment);

    private static Task<IResult> ChangeAddress(Form form, Visit visit, Enrolment enrolment) =>
        Save(new() { Email = form["email"] }, form, visit, enrolment);

    private static async Task<IResult> Save(CommuterChange change, Form form, Visit visit, Enrolment enrolment)
    {
        if (!form.IsValid) return View.Of<MessagesPage>();

        var L = form.L;
        var refusal = (await enrolment.Put(visit.Scheme, visit.Commuter, change, author: null)).Refusal;
        if (refusal is null) return View.Next(visit.Scheme.Me("/messages"), L["Your choice is saved."]);
        if (refusal.Field != "email") throw new RefusedException(refusal);

        form.Fault("email", refusal.Code == RefusalCode.Conflict
            ? L["You have changed your address too often. Try again tomorrow."]
            : L["Enter an e-mail address, such as name@example.org."]);
        return View.Of<MessagesPage>();
    }
}
