using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class WebhookPageTests(City city)
{
    [Fact]
    public async Task An_operator_adds_a_webhook_once_sees_its_deliveries_and_deletes_it()
    {
        var (scheme, inbox) = (await city.Node.NewScheme(), city.Receiver.Open(503));
        var (staff, page) = (await city.SignIn(scheme.Operator.Token), $"/schemes/{scheme.Id}/console/webhooks");
        var once = ("once", (await staff.Get(page)).Field("once"));

        Assert.Contains("http or https", (await staff.Post(page, once, ("url", "<b>"))).Find("field-url-fault\">([^<]+)"));
        var secret = (await staff.Post(page, once, ("url", inbox.Url))).Find(">(whsec_[^<]+)");
        Assert.Contains("added already", (await staff.Post(page, once, ("url", inbox.Url))).Text);
        await scheme.Play();

        await Wait.Until("the refusal shows", async () => (await staff.Get(page)).Text.Contains("It answered 503. Next attempt"));
        inbox.Status = 200;
        await Wait.Until("the delivery shows", async () => (await staff.Get(page)).Text.Contains("Delivered"));
        var shown = await staff.Get(page);
        Assert.Contains($"{inbox.All[0].Headers["webhook-id"]}", shown.Text);
        Assert.DoesNotContain(secret, shown.Text);

        await staff.Post(shown.Find("action=\"([^\"]+/delete)"));
        Assert.DoesNotContain(inbox.Url, (await staff.Get(page)).Text);
    }
}
