using System.Text.RegularExpressions;
using KarmaLane.Core.Roster;

namespace KarmaLane.Files.Tables;

/// <summary>How a table names a vehicle.</summary>
internal static partial class VehicleColumns
{
    private const string PlateHeadings =
        "plates, licence plate, license plate, licence plates, license plates, number plate, number plates, plate number, plate no, "
        + "licence plate number, license plate number, licence plate no, license plate no, vehicle plate, car plate, second plate, "
        + "registration, reg, reg no, registration number, registration plate, vehicle registration, vehicle registration number, "
        + "vehicle reg, car reg, car registration, VRM, VRN, Kennzeichen, Kfz-Kennzeichen, immatriculation, plaque, "
        + "plaque d'immatriculation, matrícula, matricula, kenteken, targa";

    public static Column Plate { get; } = new("plate", PlateHeadings);

    public static Column Plates { get; } = new("plate", PlateHeadings) { Repeats = true };

    public static Column Tag { get; } = new(
        "tag", "tag id, tag number, tag no, toll tag, toll tag id, toll tag number, transponder, transponder id, transponder number, "
        + "transponder no, RFID, RFID tag, OBU, OBU id");

    public static string? FaultIn(string plateOrTag) => Details.FaultInPlateOrTag(plateOrTag) ?? FaultInDigits(plateOrTag);

    public static string? FaultInDigits(string id) => Rounded().IsMatch(id)
        ? "is a long number that a spreadsheet has rounded; format the column as text and fill it in again"
        : null;

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[Ee]\+[0-9]+$")]
    private static partial Regex Rounded();
}
