using System.Globalization;
using KarmaLane.Grains.Auctions;
using KarmaLane.Grains.Commuters;
using KarmaLane.Grains.Schemes;
using NodaTime;

namespace KarmaLane.Grains;

internal static class GrainKeys
{
    public static ISchemeGrain Scheme(this IGrainFactory grains, int scheme) => grains.GetGrain<ISchemeGrain>(scheme);

    public static ICommuterGrain Commuter(this IGrainFactory grains, int scheme, string id) =>
        Kind<ICommuterGrain>.Get(grains, string.Create(CultureInfo.InvariantCulture, $"{scheme}/{id}"));

    public static IAuctionGrain Auction(this IGrainFactory grains, int scheme, LocalDate day, string id) =>
        Kind<IAuctionGrain>.Get(grains, string.Create(CultureInfo.InvariantCulture, $"{scheme}/{day.ToDateOnly():O}/{id}"));

    public static (int Scheme, string Id) ParseCommuter(string key)
    {
        var slash = key.IndexOf('/', StringComparison.Ordinal);
        return (int.Parse(key.AsSpan(0, slash), CultureInfo.InvariantCulture), key[(slash + 1)..]);
    }

    public static (int Scheme, LocalDate Day) ParseAuction(string key)
    {
        var parts = key.Split('/');
        return (int.Parse(parts[0], CultureInfo.InvariantCulture), LocalDate.FromDateOnly(DateOnly.ParseExact(parts[1], "O", CultureInfo.InvariantCulture)));
    }

    /// <summary>Given only an interface, Orleans formats and parses its name for every reference. So the first answer is kept.</summary>
    private static class Kind<TGrain>
        where TGrain : IGrainWithStringKey
    {
        private static Tuple<GrainType, GrainInterfaceType>? _names;

        public static TGrain Get(IGrainFactory grains, string key)
        {
            if (_names is var (type, face)) return (TGrain)grains.GetGrain(GrainId.Create(type, IdSpan.Create(key)), face);
            var grain = grains.GetGrain<TGrain>(key);
            _names = Tuple.Create(grain.GetGrainId().Type, ((GrainReference)(object)grain).InterfaceType);
            return grain;
        }
    }
}
