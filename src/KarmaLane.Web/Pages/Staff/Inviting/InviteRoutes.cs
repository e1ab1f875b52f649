using KarmaLane.Files;
using KarmaLane.People.Inviting;
using KarmaLane.People.Mail;

namespace KarmaLane.Web.Pages.Staff.Inviting;

internal static class InviteRoutes
{
    public const int MostSlips = 1_000;
    public const int MostInFile = 10_000;

    public static void MapInvitePages(this RouteGroupBuilder console)
    {
        console.MapPage<InvitePage>("/invitations");
        console.MapForm("/invitations", Invite).WithMetadata(Weight.Batch);
        console.MapForm("/invitations/slips", Slips).WithMetadata(Weight.Batch);
        console.MapForm("/invitations/links", Links).WithMetadata(Weight.Batch);
        console.MapForm("/commuters/{commuter}/mail-again", MailAgain);
    }

    private static async Task<IResult> Invite(Form form, Visit visit, Invitations invitations)
    {
        var report = await form.Attempt(() => invitations.SendToOutsiders(visit.Scheme, form["again"] is not null, visit.Author));
        return report is null
            ? View.Of<InvitePage>()
            : View.Next(visit.Scheme.Console("/invitations"), $"Invitations on their way: {report.Queued.Figure()}.");
    }

    private static async Task<IResult> Slips(Form form, Visit visit, PrintedLinks printed) =>
        await Make(MostSlips, form, visit, printed) is { } links ? View.Of<SlipsPage>().With(links) : View.Of<InvitePage>();

    private static async Task<IResult> Links(Form form, Visit visit, PrintedLinks printed)
    {
        if (await Make(MostInFile, form, visit, printed) is not { } links) return View.Of<InvitePage>();
        var rows = from each in links.ToAsyncEnumerable()
                   select new object?[] { each.Commuter, each.Name, each.Email, each.Link, each.ExpiresAt };
        return new Download(
            Download.Csv, $"{visit.Scheme.Slug}-links.csv",
            (output, stop) => CsvReport.Write(output, ["id", "name", "email", "link", "expires"], rows, stop));
    }

    private static Task<List<PrintedLink>?> Make(int most, Form form, Visit visit, PrintedLinks printed) =>
        form.Attempt(() => printed.Make(visit.Scheme, everyone: form["whom"] == "everyone", most, visit.Author));

    private static async Task<IResult> MailAgain(Visit visit, Commuters roster, Bounces bounces)
    {
        await bounces.Clear(visit.Scheme, await visit.AccountIn(roster));
        return View.Next(visit.Scheme.Console("/invitations"), "The next message will be sent to that address.");
    }
}
