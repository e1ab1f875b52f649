using System.Text.Json.Nodes;
using Spectre.Console;

namespace KarmaLane.Cli.Client;

/// <summary>The API's answers, laid out for people.</summary>
internal static class Tables
{
    public static void Scheme(JsonNode scheme)
    {
        Console.WriteLine($"{scheme["name"]} ({scheme["id"]}): {scheme["clock"]} clock, cut-off {scheme["cutoff"]} {scheme["timeZone"]}. The open day is {scheme["openDay"]}.");
        Write(scheme["auctions"], "id", "name", "from", "to", "capacity");
        Warn(scheme);
    }

    public static void Roster(JsonNode report)
    {
        Write(new JsonArray(report.DeepClone()), "added", "updated", "unchanged");
        Warn(report);
    }

    public static void Holidays(JsonNode report)
    {
        Console.WriteLine($"New holidays: {report["added"]}.");
        Write(report["holidays"], "date", "name");
        Warn(report);
    }

    public static void Day(JsonNode day)
    {
        Console.WriteLine($"{day["date"]} is {day["status"]}. Cut-off: {day["cutoffAt"]}.");
        Write(day["auctions"], "id", "capacity", "bidders", "winners", "price");
        if (day["paid"] is not null) Console.WriteLine($"Paid {day["paid"]}. Dividend {day["dividend"]} to each of {day["recipients"]}. Pool {day["pool"]}.");
    }

    private static void Write(JsonNode? rows, params string[] fields)
    {
        if (rows is not JsonArray { Count: > 0 } items) return;
        var table = new Table().SimpleBorder().AddColumns(Array.ConvertAll(fields, field => char.ToUpperInvariant(field[0]) + field[1..]));
        foreach (var item in items) table.AddRow(fields.Select(field => new Text(item?[field]?.ToString() ?? "")));
        AnsiConsole.Write(table);
    }

    private static void Warn(JsonNode answer)
    {
        foreach (var warning in answer["warnings"]?.AsArray() ?? []) Console.WriteLine($"Warning: {warning}");
    }
}
