using KarmaLane.People.Webhooks;

namespace KarmaLane.Web.Webhooks;

internal sealed record WebhookRequest(string Url);

internal static class WebhookApi
{
    public static void MapWebhooks(this RouteGroupBuilder scheme)
    {
        var webhooks = scheme.MapGroup("/webhooks").WithTags("Webhooks").Allow(Permission.Operate);
        webhooks.MapPost("", AddWebhook).WithSummary("Have the scheme's events posted to an address. The secret is shown once");
        webhooks.MapGet("", ListWebhooks).WithSummary("List the webhooks, without their secrets");
        webhooks.MapDelete("/{id}", DeleteWebhook).WithSummary("Delete a webhook, and what it has yet to be sent");
    }

    private static async Task<Answer<NewWebhook>> AddWebhook(WebhookRequest request, Visit visit, WebhookStore webhooks) =>
        await webhooks.Add(visit.Scheme, request.Url, visit.Author);

    private static async Task<Answer<Page<Webhook>>> ListWebhooks(Visit visit, WebhookStore webhooks) =>
        new Page<Webhook>(await webhooks.List(visit.Scheme), Next: null);

    private static async Task<Done> DeleteWebhook(string id, Visit visit, WebhookStore webhooks) =>
        Guid.TryParse(id, out var webhook)
            ? await webhooks.Delete(visit.Scheme, webhook, visit.Author)
            : Refusal.NotFound($"There is no webhook {Text.Quote(id)}.");
}
