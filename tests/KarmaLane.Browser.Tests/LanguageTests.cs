using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Core;
using KarmaLane.People.Languages;
using NodaTime;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class LanguageTests(City city)
{
    [Theory]
    [InlineData("en", "Sunday 7 March 2027", "Sun 7 Mar 2027", "−1,234.50", "1 time slot a day", "1,200 time slots a day")]
    [InlineData("de", "Sonntag, 7. März 2027", "So., 7. März 2027", "−1.234,50",
        "1 Zeitfenster pro Tag", "1.200 Zeitfenster pro Tag")]
    [InlineData("es", "domingo 7 de marzo de 2027", "dom 7 mar 2027", "−1.234,50",
        "1 franja horaria al día", "1.200 franjas horarias al día")]
    public void Dates_numbers_and_plurals_come_from_the_languages_file(string code, params string[] expected)
    {
        const string Slots = "{0:# time slot|# time slots} a day";
        var (language, date) = (Language.Find(code)!, new LocalDate(2027, 3, 7));
        string[] written =
        [
            language.Write(date, "full"), language.Write(date, "brief"), language.Write(new Karma(-1_234_500_000)),
            language[Slots, 1], language[Slots, 1_200],
        ];
        Assert.Equal(expected, written);
    }

    [Theory]
    [InlineData("de-CH, en;q=0.8", "de")]
    [InlineData("fr, en;q=0.5, ES-419;q=0.7", "es")]
    [InlineData("de;q=0, fr", "en")]
    [InlineData("*", "en")]
    [InlineData(";;=,q", "en")]
    public async Task A_browser_is_answered_in_the_language_that_it_likes_best(string accepted, string code)
    {
        var browser = new Visitor(city.Node.Url) { AcceptLanguage = accepted };
        foreach (var page in (Seen[])[await browser.Get("/sign-in"), await browser.Get("/nowhere")])
        {
            Assert.Equal(code, LanguageOf(page));
            Assert.Equal(["Accept-Language", "Cookie"], page.Headers.Vary);
        }
    }

    [Fact]
    public async Task A_profile_outranks_a_chosen_language_then_the_browsers_then_the_schemes()
    {
        var (scheme, phone, me) = await Open();
        await scheme.Admin.Put("/settings", new { language = "es" }).Ok();
        Assert.Equal("es", LanguageOf(await phone.Get(me)));

        phone.AcceptLanguage = "de";
        var front = await phone.Get($"/schemes/{scheme.Id}");
        Assert.Equal(("de", "de"), (LanguageOf(front), LanguageOf(await phone.Get(me))));

        await phone.Get($"/schemes/{scheme.Id}{front.Find("href=\"([^\"]*)\" lang=\"en\"")}");
        Assert.Equal("en", LanguageOf(await phone.Get(me)));

        await scheme.App.Put("/commuters/c1", new { language = "es" }).Ok();
        Assert.Equal("es", LanguageOf(await phone.Get(me)));
    }

    [Fact]
    public async Task A_commuters_choice_is_kept_for_their_other_devices_and_leads_back_to_their_page()
    {
        var (scheme, phone, me) = await Open();
        await scheme.App.Put("/commuters/c1", new { notify = "wins" }).Ok();
        var next = (await phone.Get($"{me}/plan")).Field("next");
        Assert.Equal($"{me}/plan", (await phone.Post($"{me}/language", ("language", "de"), ("next", next))).Location);
        Assert.Equal("de", LanguageOf(await phone.Get("/sign-in")));
        var commuter = await scheme.App.Get("/commuters/c1").Ok();
        Assert.Equal(("de", "wins"), (commuter["language"], commuter["notify"]));

        await phone.Get(me);
        Assert.Equal(me, (await phone.Post($"{me}/language", ("language", "de"), ("next", "//example.org"))).Location);
        Assert.Contains("Diese Sprache wird nicht angeboten", (await phone.Post($"{me}/language", ("language", "xx"))).Text);
    }

    [Fact]
    public async Task The_console_and_the_API_stay_in_English()
    {
        var desk = await Desk.Open(city);
        desk.Staff.AcceptLanguage = "de";
        await desk.Staff.Get("/sign-in?language=es");
        var page = await desk.Get("/commuters/c1");
        Assert.Equal("en", LanguageOf(page));
        Assert.Contains("Joined the scheme", page.Text);
        Assert.Contains("There is no scheme", (await desk.Staff.Get("/v1/schemes/none")).Text);
    }

    [Theory]
    [InlineData("2027-03-02", "am7", "999", "Das ist mehr Karma, als Sie haben.")]
    [InlineData("2027-03-02", "am7", "-1", "Geben Sie einen Betrag von 0 oder mehr ein.")]
    [InlineData("2027-03-02", "am7", "1.000", "Schreiben Sie 1000 oder 1.")]
    [InlineData("2027-03-02", "gone", "1", "Der Zeitplan hat sich inzwischen geändert")]
    [InlineData("2027-03-01", "am7", "1", "Die Gebotsfrist für Montag, 1. März ist vorbei")]
    public async Task A_refused_bid_is_explained_in_the_commuters_language(string day, string auction, string amount, string why)
    {
        var (scheme, phone, me) = await Open();
        await scheme.Play();
        phone.AcceptLanguage = "de";
        Assert.Contains(why, (await phone.Post(me, ("day", day), ("auction", auction), ("amount", amount))).Text);
        await scheme.App.Get("/days/2027-03-02/bids/c1").Refused(404, "not_found");
    }

    [Fact]
    public async Task An_error_page_explains_in_the_readers_language()
    {
        var (_, phone, me) = await Open();
        phone.AcceptLanguage = "es";
        Assert.Contains("Comprueba que la dirección esté bien escrita", (await phone.Get("/schemes/none")).Text);
        Assert.Contains("no era lo esperado", (await phone.Get($"{me}/statement?after=x")).Text);
        phone.Token = "stale";
        Assert.Contains("Este formulario ha caducado", (await phone.Post(me)).Text);
    }

    private static string LanguageOf(Seen page) => page.Find("<html lang=\"([^\"]*)\"");

    private async Task<(TestScheme Scheme, Visitor Phone, string Me)> Open()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var (phone, me) = (await city.SignIn((await scheme.As("commuter", "c1")).Token), $"/schemes/{scheme.Id}/me");
        await phone.Get(me);
        return (scheme, phone, me);
    }
}
