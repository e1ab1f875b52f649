using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class FirefoxTests(City city)
{
    [Fact]
    public async Task A_German_commuter_goes_from_a_link_through_a_first_plan_and_a_bid_to_a_pass()
    {
        await using var phone = new Firefox(language: "de-CH");
        var desk = await Desk.Open(city, ThereAndBack.Rules());
        var scheme = desk.Scheme;
        var invitation = await desk.Post("/commuters/c1/link", ("once", $"{Guid.NewGuid()}"));
        await phone.Open(invitation.Find("id=\"secret\"[^>]*>([^<]*)"));
        await phone.Follow("Auf diesem Gerät anmelden");
        Assert.Contains("So funktioniert Karma", await phone.Text());

        await phone.Follow("Meinen ersten Plan erstellen");
        await phone.Type("Wann", "Inb");
        await phone.Follow("Plan speichern");
        await phone.Follow("Heute");
        Assert.Contains("Ihr Plan bietet für Inbound at seven", await phone.Text());

        await phone.Unfold("Eigenen Betrag wählen");
        await phone.Type("Gebot in Karma", "2,5");
        await phone.Follow("Gebot abgeben");
        Assert.Equal("2.500000", (await scheme.App.Get("/days/2027-03-01/bids/c1").Ok())["amount"]);

        await scheme.Settle("2027-03-01", "am", ("c2", "in7", 1));
        await phone.Follow("Auszug");
        Assert.Contains("Inbound at seven gewonnen, mit einem Gebot von 2,50", await phone.Text());
        await phone.Follow("Español");
        await phone.Follow("Hoy");
        var pass = await phone.Text(".pass");
        Assert.Matches(@"^Tienes el carril\s+Inbound at seven\s+07:00–08:00\s+Lunes 1 de marzo de 2027", pass);
    }
}
