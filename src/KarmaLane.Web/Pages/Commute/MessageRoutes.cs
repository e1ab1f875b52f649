namespace KarmaLane.Web.Pages.Commute;

internal static class MessageRoutes
{
    public static void MapMessagesPage(this RouteGroupBuilder me)
    {
        me.MapPage<MessagesPage>("/messages");
        me.MapForm("/messages", Choose);
        me.MapForm("/messages/address", ChangeAddress);
    }

    private static Task<IResult> Choose(Form form, HttpContext context, Visit visit, Enrolment enrolment) =>
        Save(new() { Notify = form.Word<Notify>("notify"), Remind = form["remind"] == "on" }, form, context, visit, enrolment);

    private static Task<IResult> ChangeAddress(Form form, HttpContext context, Visit visit, Enrolment enrolment) =>
        Save(new() { Email = form["email"] }, form, context, visit, enrolment);

    private static async Task<IResult> Save(
        CommuterChange change, Form form, HttpContext context, Visit visit, Enrolment enrolment) =>
        form.IsValid && form.Passes((await enrolment.Put(visit.Scheme, visit.Commuter, change, author: null)).Refusal)
            ? View.Next(visit.Scheme.Me("/messages"), context.Language()["Your choice is saved."])
            : View.Of<MessagesPage>();
}
