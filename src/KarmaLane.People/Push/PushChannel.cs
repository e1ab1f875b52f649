using System.Net;
using KarmaLane.People.Mail;
using KarmaLane.People.Notices;
using KarmaLane.People.Outbound;
using KarmaLane.People.Outbox;
using Lib.Net.Http.WebPush;
using Lib.Net.Http.WebPush.Authentication;

namespace KarmaLane.People.Push;

/// <summary>Hands messages to browsers' push services, encrypted for the browser alone, as RFC 8291 has it.</summary>
public sealed class PushChannel(
    PushSubscriptions subscriptions, VapidKeys keys, PushEndpoints endpoints, PublicUrl site, IClock clock)
    : IChannel, IDisposable
{
    private static readonly Duration LongestKept = Duration.FromDays(28);

    private readonly HttpClient _http = GuardedHttp.Client(new AddressGuard(AllowsPrivate: endpoints.StandIn is not null));

    public string Name => "push";

    public int BatchesAtOnce => 16;

    // Whom a push service can ask about its pushes. RFC 8292 takes only these two kinds of address.
    private string Sender => site.Origin.Scheme == Uri.UriSchemeHttps ? site.Of("/") : $"mailto:postmaster@{site.Origin.IdnHost}";

    public async Task Send(IReadOnlyList<Message> messages, Func<Message, Delivery, Task> report, CancellationToken cancellation)
    {
        var key = await keys.Get();
        var live = await subscriptions.Live([.. messages.Select(message => Guid.Parse(message.Address))]);
        await Task.WhenAll(messages.Select(async message =>
        {
            var id = Guid.Parse(message.Address);
            await report(message, live.GetValueOrDefault(id) switch
            {
                null => await Drop(id),
                var (_, profile) when !Notice.IsWanted(message.Kind, profile) => Delivery.Never("It was turned off."),
                var (browser, _) => await Push(message, browser, key, cancellation),
            });
        }));
    }

    public void Dispose() => _http.Dispose();

    private async Task<Delivery> Push(Message message, PushSubscriptionRow browser, VapidKey key, CancellationToken cancellation)
    {
        var subscription = new PushSubscription { Endpoint = browser.Endpoint };
        subscription.SetKey(PushEncryptionKeyName.P256DH, browser.PublicKey);
        subscription.SetKey(PushEncryptionKeyName.Auth, browser.AuthSecret);
        var kept = Duration.Min(message.ExpiresAt - clock.GetCurrentInstant(), LongestKept).TotalSeconds;

        // Under one topic, a repeat takes the place of a copy that still waits for the device.
        var push = new PushMessage(message.Content) { Topic = $"{message.Id:N}", TimeToLive = Math.Max(0, (int)kept) };
        using var vapid = new VapidAuthentication(key.Public, key.Private) { Subject = Sender };
        try
        {
            var client = new PushServiceClient(_http) { AutoRetryAfter = false };

            // The library reads a refusal's body with no time limit of its own.
            await client.RequestPushMessageDeliveryAsync(subscription, push, vapid, cancellation)
                .WaitAsync(_http.Timeout * 2, cancellation);
            return Delivery.Sent;
        }
        catch (PushServiceClientException refused)
        {
            var fault = $"It answered {(int)refused.StatusCode}.";
            return refused.StatusCode switch
            {
                HttpStatusCode.NotFound or HttpStatusCode.Gone => await Drop(browser.Id),
                HttpStatusCode.RequestEntityTooLarge => Delivery.Never(fault),
                _ => Delivery.Later(fault),
            };
        }
        catch (Exception error) when (GuardedHttp.Explain(error) is { } fault)
        {
            return Delivery.Later(fault);
        }
    }

    private async Task<Delivery> Drop(Guid subscription)
    {
        await subscriptions.Forget(subscription);
        return Delivery.Never("The subscription has ended.");
    }
}
