using System.Net;
using CsCheck;
using KarmaLane.People.Outbound;
using KarmaLane.People.Webhooks;

namespace KarmaLane.Service.Tests.People.Outbound;

/// <summary>The guard as a function, and against a server of the test's own. No other address is called.</summary>
public class AddressGuardTests
{
    private static readonly AddressGuard Strict = new(AllowsPrivate: false);
    private static readonly AddressGuard Lenient = new(AllowsPrivate: true);

    [Theory]
    [InlineData("public", "9.255.255.255 11.0.0.0 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255 2600::1 ::ffff:11.0.0.1")]
    [InlineData("private", "10.0.0.1 100.64.0.0 127.0.0.1 127.9.9.9 172.16.0.0 172.31.255.255 192.168.1.1 ::1 fd12::1")]
    [InlineData("private", "::ffff:127.0.0.1 ::ffff:10.0.0.1 64:ff9b::10.0.0.1")]
    [InlineData("never", "0.0.0.0 169.254.1.1 192.0.2.1 198.18.0.1 224.0.0.1 255.255.255.255 :: fe80::1 ff02::1 fec0::1")]
    [InlineData("never", "::ffff:169.254.1.1 64:ff9b::169.254.1.1 ::10.0.0.1 2002:a00:1:: 2001::1 2001:db8::1 64:ff9b:1::1")]
    public void An_address_is_allowed_by_its_kind(string kind, string addresses) =>
        Assert.All(addresses.Split(' ').Select(IPAddress.Parse), address =>
            Assert.Equal((kind == "public", kind != "never"), (Strict.Allows(address), Lenient.Allows(address))));

    [Theory]
    [InlineData("http://127.1/", "--allow-private-webhooks")]
    [InlineData("http://2130706433/", "--allow-private-webhooks")]
    [InlineData("http://0x7f.0.0.1/", "--allow-private-webhooks")]
    [InlineData("http://[::ffff:7f00:1]/", "--allow-private-webhooks")]
    [InlineData("https://LOCALHOST./", "--allow-private-webhooks")]
    [InlineData("https://app.localhost/", "--allow-private-webhooks")]
    [InlineData("http://[fe80::1]/", "link-local")]
    [InlineData("https://me:secret@example.org/", "no user name")]
    [InlineData("https://example.org/\r\nX: y", "one line")]
    [InlineData("ftp://example.org/", "http or https")]
    [InlineData("/hooks", "http or https")]
    [InlineData("", "http or https")]
    public void A_webhooks_address_is_refused_with_the_cause(string url, string cause)
    {
        var refusal = WebhookStore.ReadUrl(url, Strict).Refusal;
        Assert.Equal("url", refusal?.Field);
        Assert.Contains(cause, refusal!.Message);
    }

    [Fact]
    public void Any_text_is_refused_or_gives_an_address_that_reads_back_the_same()
    {
        string[] pieces = ["127", "xn--", .. "aü1.:/@[]%#\\ 。\u200d\ud800".Select(letter => $"{letter}")];
        Gen.OneOf(pieces).Array[0, 8].Select(parts => $"http://{string.Concat(parts)}").Holds(
            text =>
            {
                var read = WebhookStore.ReadUrl(text, Strict);
                if (read.Refusal is { } refusal) Assert.Equal("url", refusal.Field);
                else Assert.Equal(read.Value.IdnHost, new Uri(read.Value.AbsoluteUri).IdnHost);
            },
            count: 3_000);
    }

    [Theory]
    [InlineData("127.0.0.1"), InlineData("localhost")]
    public async Task The_address_that_a_name_leads_to_is_checked_on_connecting(string host)
    {
        await using var receiver = await Receiver.Start();
        var inbox = receiver.Open();
        var url = inbox.Url.Replace("127.0.0.1", host);
        using HttpClient strict = GuardedHttp.Client(Strict), lenient = GuardedHttp.Client(Lenient);

        var error = await Assert.ThrowsAsync<HttpRequestException>(() => strict.PostAsync(url, null));

        Assert.Equal("It leads to a private or reserved address.", GuardedHttp.Explain(error));
        Assert.Empty(inbox.All);
        Assert.Equal(HttpStatusCode.OK, (await lenient.PostAsync(url, null)).StatusCode);
    }
}
