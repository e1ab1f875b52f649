using System.Globalization;

namespace KarmaLane.Grains.Commuters;

internal readonly record struct CommuterKey(int Scheme, string Id);

internal static class CommuterKeys
{
    private static Tuple<GrainType, GrainInterfaceType>? _commuterNames;

    public static ICommuterGrain Commuter(this IGrainFactory grains, int scheme, string id)
    {
        // Given only an interface, Orleans formats and parses its name for every reference. So the first answer is kept.
        var key = string.Create(CultureInfo.InvariantCulture, $"{scheme}/{id}");
        if (_commuterNames is var (type, face))
        {
            return (ICommuterGrain)grains.GetGrain(GrainId.Create(type, IdSpan.Create(key)), face);
        }

        var grain = grains.GetGrain<ICommuterGrain>(key);
        _commuterNames = Tuple.Create(grain.GetGrainId().Type, ((GrainReference)grain).InterfaceType);
        return grain;
    }

    public static CommuterKey Parse(string key)
    {
        var slash = key.IndexOf('/', StringComparison.Ordinal);
        return new(int.Parse(key.AsSpan(0, slash), CultureInfo.InvariantCulture), key[(slash + 1)..]);
    }
}
