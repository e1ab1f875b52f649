namespace KarmaLane.People.Roster;

/// <summary>Plates and tags as they are looked up. A plate never matches a tag.</summary>
internal static class VehicleCode
{
    public const char PlateMark = 'P';

    public static string OfPlate(string plate) => PlateMark + Details.Fold(plate);

    public static string OfTag(string tag) => 'T' + Details.Fold(tag);

    public static string[] Of(IEnumerable<string> plates, string? tag) =>
        [.. plates.Select(OfPlate).Concat(tag is null ? [] : [OfTag(tag)]).Distinct()];
}
