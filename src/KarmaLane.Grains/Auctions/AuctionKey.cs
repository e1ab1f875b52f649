using System.Globalization;
using KarmaLane.Core.Schemes;
using NodaTime.Text;

namespace KarmaLane.Grains.Auctions;

internal sealed record AuctionKey(int Scheme, LocalDate Day, string Id)
{
    public static AuctionKey Parse(string key)
    {
        var parts = key.Split(':', 3);
        return new(int.Parse(parts[0], CultureInfo.InvariantCulture), LocalDatePattern.Iso.Parse(parts[1]).Value, parts[2]);
    }

    // Release 1 parts its keys with slashes. Its grains linger in an upgrade, and cannot read the calls that it lacked.
    public IAuctionGrain In(IGrainFactory grains) => grains.GetGrain<IAuctionGrain>($"{Scheme}:{Day.ToIso()}:{Id}");
}
