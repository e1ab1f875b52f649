using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using KarmaLane.People.Outbound;
using KarmaLane.People.Outbox;
using KarmaLane.Storage.Secrets;

namespace KarmaLane.People.Webhooks;

/// <summary>Posts events, signed as Standard Webhooks has it.</summary>
public sealed class WebhookChannel(Database database, SigningKeyFile keyFile, AddressGuard guard, IClock clock)
    : IChannel, IDisposable
{
    internal const string ChannelName = "webhook";

    // A receiver that answers within this time gets its events one after another, and so in order.
    private static readonly TimeSpan InOrderFor = TimeSpan.FromSeconds(2);

    private readonly HttpClient _http = GuardedHttp.Client(guard);

    public string Name => ChannelName;

    public Duration History => Duration.FromDays(7);

    public int BatchesAtOnce => 16;

    public async Task Send(IReadOnlyList<Message> messages, Func<Message, Delivery, Task> report, CancellationToken cancellation)
    {
        var receivers = await Receivers([.. messages.Select(message => Guid.Parse(message.Address))]);
        await Task.WhenAll(messages.GroupBy(message => Guid.Parse(message.Address)).Select(async events =>
        {
            var receiver = receivers.GetValueOrDefault(events.Key);
            var impatience = Task.Delay(InOrderFor, cancellation);
            List<Task> attempts = [];
            foreach (var message in events)
            {
                attempts.Add(Attempt(receiver, message));
                await Task.WhenAny(attempts[^1], impatience);
            }

            await Task.WhenAll(attempts);
        }));

        async Task Attempt(Receiver? receiver, Message message) => await report(message, receiver switch
        {
            null => Delivery.Never("The webhook was deleted."),
            { Secret: { } secret } => await Post(receiver.Url, secret, message, cancellation),
            _ => Delivery.Later("Its secret was lost with the old signing key. Delete the webhook, and add it again."),
        });
    }

    public void Dispose() => _http.Dispose();

    private static Delivery Judge(HttpStatusCode status) => (int)status switch
    {
        >= 200 and < 300 => Delivery.Sent,
        >= 300 and < 400 and var code => Delivery.Later($"It answered {code}, and redirects are not followed."),
        410 => Delivery.Never("It answered 410: it is gone for good."),
        var code => Delivery.Later($"It answered {code}."),
    };

    private async Task<Dictionary<Guid, Receiver>> Receivers(Guid[] ids)
    {
        await using var context = database.Context();
        var sealer = Sealer.Of(await context.Installation.SingleAsync(), keyFile);
        return await context.Webhooks.Where(row => ids.Contains(row.Id))
            .ToDictionaryAsync(row => row.Id, row => new Receiver(row.Url, sealer.Open(row.Secret)));
    }

    private async Task<Delivery> Post(string url, byte[] secret, Message message, CancellationToken cancellation)
    {
        var timestamp = clock.GetCurrentInstant().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var signature = HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes($"{message.Id}.{timestamp}.{message.Content}"));
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(message.Content, Encoding.UTF8, "application/json"),
            Headers =
            {
                { "webhook-id", $"{message.Id}" },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };
        try
        {
            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            return Judge(response.StatusCode);
        }
        catch (Exception error) when (GuardedHttp.Explain(error) is { } fault)
        {
            return Delivery.Later(fault);
        }
    }

    private sealed record Receiver(string Url, byte[]? Secret);
}
