using System.Buffers.Text;
using CsCheck;
using KarmaLane.People.Push;

namespace KarmaLane.Service.Tests.People.Push;

/// <summary>The checks as functions. No address here is called.</summary>
public class BrowserSubscriptionTests
{
    // The browser's keys in RFC 8291's example.
    private static readonly BrowserSubscription Good = new(
        "https://fcm.googleapis.com/fcm/send/a",
        "BCVxsr7N_eNgVRqvHtD0zTZsEc6-VV-JvLexhqUzORcxaOzi6-AYWXvTBHm4bjyPjs7Vd8pZGH6SRpkNtoIAiw4", "BTBZMqHH6r4Tts7J_aSIgg");

    [Theory]
    [InlineData("https://fcm.googleapis.com/fcm/send/a:b", true)]
    [InlineData("https://jmt17.google.com/fcm/send/a", true)]
    [InlineData("https://updates.push.services.mozilla.com/wpush/v2/a", true)]
    [InlineData("https://web.push.apple.com/a", true)]
    [InlineData("https://wns2-par02p.notify.windows.com/w/?token=a%2b", true)]
    [InlineData("http://fcm.googleapis.com/a", false)]
    [InlineData("https://fcm.googleapis.com:8443/a", false)]
    [InlineData("https://fcm.googleapis.com.example.org/a", false)]
    [InlineData("https://fcm.googleapis.com@example.org/a", false)]
    [InlineData("https://me@fcm.googleapis.com/a", false)]
    [InlineData("https://example.org/web.push.apple.com", false)]
    [InlineData("https://webpush.apple.com/a", false)]
    [InlineData("https://storage.googleapis.com/a", false)]
    [InlineData("https://fcm.googleapis.com/a\0", false)]
    [InlineData("https://127.0.0.1/a", false)]
    [InlineData("", false)]
    public void Only_browsers_push_services_are_allowed(string endpoint, bool allowed) =>
        Assert.Equal(allowed ? null : "endpoint", FaultIn(Good with { Endpoint = endpoint }));

    [Fact]
    public void A_key_with_one_bit_changed_is_off_the_curve() => Gen.Int[0, (65 * 8) - 1].Holds(bit =>
    {
        var point = Base64Url.DecodeFromChars(Good.PublicKey);
        point[bit / 8] ^= (byte)(1 << (bit % 8));
        Assert.Equal("p256dh", FaultIn(Good with { PublicKey = Base64Url.EncodeToString(point) }));
    });

    [Fact]
    public void A_secret_is_sixteen_bytes_in_the_one_spelling() =>
        Gen.Select(Gen.Int[0, 21], Gen.OneOf("", " ", "=", "+", "ü", "\0", "AA"))
            .Select((at, text) => Good.AuthSecret.Remove(at, 1).Insert(at, text))
            .Holds(secret => Assert.Equal("auth", FaultIn(Good with { AuthSecret = secret })));

    private static string? FaultIn(BrowserSubscription browser) => browser.Check(new PushEndpoints())?.Field;
}
