using KarmaLane.Core.Demand;
using KarmaLane.Core.Json;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Schemes;
using KarmaLane.People.Access;
using KarmaLane.Web.Pages.Rendering;

namespace KarmaLane.Cli.Demo;

/// <summary>Gives a visitor keys, and three steps to take with them: in a browser, or with curl.</summary>
internal static class DemoTour
{
    public static async Task Print(IServiceProvider services, string url, string? adminKey)
    {
        var scheme = (await services.GetRequiredService<SchemeCache>().Find(DemoCity.Scheme))!;
        var (own, staff) = (await Key(Role.Commuter, DemoCity.Visitor), await Key(Role.Operator, null));
        var (period, home) = (scheme.OpenRound is null ? "day" : "round", $"{url}/schemes/{scheme.Slug}");
        Console.WriteLine(
            $"""

            Take the tour. Each of its two links signs you in, once.

              1. Bid as a commuter. Choose an hour, and say how urgent your trip is.
                 A commuter's page:  {await Link(own)}
              2. Close the {period} in the console. The others' plans bid in this {period} and every later one.
                 Operator's console: {await Link(staff)}
              3. Back on the commuter's page, see your pass. Download the receipt from your statement, and check it:
                 karmalane audit receipt FILE --key {scheme.Key}

            Public page:   {home}
            """);
        PrintRequests(scheme, url, own, staff);
        Console.WriteLine($"API reference: {url}/reference");
        if (adminKey is not null) Console.WriteLine($"Admin key:     {adminKey}");

        async Task<NewKey> Key(Role role, string? holder)
        {
            var request = new KeyRequest(role, scheme.Slug, holder, $"Demo {role.ToWord()}");
            var caller = new Caller("demo", Role.Admin, null, null, "the demo");
            return (await services.GetRequiredService<Keys>().Create(request, caller)).Value;
        }

        async Task<string> Link(NewKey key) => url + Addresses.Link(await services.GetRequiredService<Sessions>().Invite(key.Id));
    }

    private static void PrintRequests(SchemeState scheme, string url, NewKey own, NewKey staff)
    {
        var (commuter, auction, api) = (DemoCity.Visitor, MorningTraffic.AuctionId(1), $"{url}/v1/schemes/{scheme.Slug}");
        var (asCommuter, asOperator) = ($"-H 'Authorization: Bearer {own.Token}'", $"-H 'Authorization: Bearer {staff.Token}'");
        var day = $"{api}/days/{scheme.OpenDay.ToIso()}";
        var bid = $$"""-H 'Content-Type: application/json' -d '{"auction":"{{auction}}","urgency":0.9}'""";
        Console.WriteLine(
            $"""

            Or fetch a recommendation, place a bid, settle it, and fetch the receipt:

              curl {asCommuter} '{api}/commuters/{commuter}/recommendation?auction={auction}&urgency=0.9'
              curl -X PUT {asCommuter} {bid} '{day}/bids/{commuter}'
              curl -X POST {asOperator} '{day}/close'
              curl {asCommuter} '{day}/results/{commuter}/receipt'

            """);
    }
}
