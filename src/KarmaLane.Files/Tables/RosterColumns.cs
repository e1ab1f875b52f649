namespace KarmaLane.Files.Tables;

/// <summary>A roster's columns. "No." and "#" are no id: they usually number the rows.</summary>
internal static class RosterColumns
{
    private static readonly string[] People =
        ["commuter", "employee", "emp", "staff", "personnel", "person", "member", "user", "customer", "driver", "participant"];

    public static Column Id { get; } = new(
        "id", $"{OfPeople("id")}, {OfPeople("number")}, {OfPeople("no")}, id number, id no, identifier, "
        + "Personalnummer, Personalnr, matricule, identifiant");

    public static Column Name { get; } = new(
        "name", "full name, display name, commuter name, employee name, staff name, member name, driver name, nom, nombre, naam, nome");

    public static Column FirstName { get; } = new("first name", "given name, forename, Vorname, prénom, prenom, voornaam");

    public static Column LastName { get; } = new("last name", "family name, surname, Nachname, nom de famille, achternaam");

    public static Column Email { get; } = new(
        "email", $"{OfPeople("email")}, email address, mail, mail address, work email, contact email, "
        + "E-Mail-Adresse, courriel, adresse e-mail, correo");

    public static Column Auction { get; } = new("auction", "auction id, auction name, usual auction, time slot, slot, Auktion, enchère");

    public static Column Urgency { get; } = new("urgency", "usual urgency, urgency level, Dringlichkeit, urgence, urgencia");

    public static Column Days { get; } = new(
        "days", "weekdays, days of week, days of the week, travel days, usual days, office days, Wochentage, jours");

    public static Layout Layout { get; } = new(
        [Id, Name, FirstName, LastName, Email, VehicleColumns.Plates, VehicleColumns.Tag, Auction, Urgency, Days], [[Id]],
        CanWarn: true);

    private static string OfPeople(string thing) => string.Join(", ", People.Select(person => $"{person} {thing}"));
}
