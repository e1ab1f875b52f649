using System.Globalization;
using KarmaLane.Grains.Auctions;
using KarmaLane.Grains.Commuters;
using KarmaLane.Grains.Schemes;
using NodaTime;

namespace KarmaLane.Grains;

internal static class GrainKeys
{
    private static Tuple<GrainType, GrainInterfaceType>? _commuterNames;

    public static ISchemeGrain Scheme(this IGrainFactory grains, int scheme) => grains.GetGrain<ISchemeGrain>(scheme);

    public static ICommuterGrain Commuter(this IGrainFactory grains, int scheme, string id)
    {
        // Given only an interface, Orleans formats and parses its name for every reference. So the first answer is kept.
        var key = string.Create(CultureInfo.InvariantCulture, $"{scheme}/{id}");
        if (_commuterNames is var (type, face)) return (ICommuterGrain)grains.GetGrain(GrainId.Create(type, IdSpan.Create(key)), face);
        var grain = grains.GetGrain<ICommuterGrain>(key);
        _commuterNames = Tuple.Create(grain.GetGrainId().Type, ((GrainReference)grain).InterfaceType);
        return grain;
    }

    public static IAuctionGrain Auction(this IGrainFactory grains, int scheme, LocalDate day, string id) =>
        grains.GetGrain<IAuctionGrain>(string.Create(CultureInfo.InvariantCulture, $"{scheme}/{day.ToDateOnly():O}/{id}"));

    public static (int Scheme, string Id) ParseCommuter(string key)
    {
        var slash = key.IndexOf('/', StringComparison.Ordinal);
        return (int.Parse(key.AsSpan(0, slash), CultureInfo.InvariantCulture), key[(slash + 1)..]);
    }
}
