using KarmaLane.People.Webhooks;

namespace KarmaLane.Web.Pages.Staff.Webhooks;

internal static class WebhookRoutes
{
    public static void MapWebhookPages(this RouteGroupBuilder scheme)
    {
        scheme.MapPage<WebhooksPage>("/webhooks");
        scheme.MapForm("/webhooks", Add);
        scheme.MapForm("/webhooks/{id:guid}/delete", Delete);
    }

    private static async Task<IResult> Add(Form form, Visit visit, WebhookStore webhooks)
    {
        form.Require("url");
        if (form["url"] is not { } url) return View.Of<WebhooksPage>();
        var added = await form.Attempt(() => webhooks.Add(visit.Scheme, url, visit.Author, form.Once()));
        if (added is not null) form.Values.Clear();
        return View.Of<WebhooksPage>().With(added);
    }

    private static async Task<IResult> Delete(Guid id, Form form, Visit visit, WebhookStore webhooks) =>
        form.Passes(await webhooks.Delete(visit.Scheme, id, visit.Author))
            ? View.Next(visit.Scheme.Console("/webhooks"), "The webhook is deleted.")
            : View.Of<WebhooksPage>();
}
