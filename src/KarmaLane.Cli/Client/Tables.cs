using System.Text.Json.Nodes;
using Spectre.Console;

namespace KarmaLane.Cli.Client;

/// <summary>The API's answers, laid out for people.</summary>
internal static class Tables
{
    private const int UnwrappedWidth = 4_000;

    public static void Scheme(JsonNode scheme)
    {
        var rounds = scheme["rounds"] as JsonArray;
        var cutoffs = rounds is null ? $"cut-off {scheme["cutoff"]}" : "cut-offs in";
        var end = scheme["lastDay"] is { } last ? $" The last day is {last}." : "";
        var clock = $"{scheme["clock"]} clock, {cutoffs} {scheme["timeZone"]}";
        Terminal.WriteLine($"{scheme["name"]} ({scheme["id"]}): {clock}. {Standing(scheme)}{end}");
        Write(rounds, new("Round", round => round["id"]), Field("name"), new("Cut-off", Cutoff));
        var auctions = scheme["auctions"];
        Write(auctions, [.. Fields("id", "name"), .. IfAny(auctions, "round"), .. Fields("from", "to", "capacity")]);
        Warn(scheme);

        static string Cutoff(JsonNode round) =>
            $"{round["cutoff"]}{((bool?)round["dayBefore"] == true ? " the day before" : "")}";
    }

    public static void Schemes(JsonNode page) => WriteList(page, "There are no schemes.", Fields("id", "name"));

    public static void Roster(JsonNode report)
    {
        Write(new JsonArray(report.DeepClone()), Fields("added", "updated", "unchanged"));
        Warn(report);
    }

    public static void Holidays(JsonNode report)
    {
        Terminal.WriteLine($"New holidays: {report["added"]}.");
        Write(report["holidays"], Fields("date", "name"));
        Warn(report);
    }

    public static void Day(JsonNode day)
    {
        var round = day["round"] is { } id ? $"Round {id} of " : "";
        Terminal.WriteLine($"{round}{day["date"]} is {day["status"]}. Cut-off: {day["cutoffAt"]}.");
        Write(day["auctions"], Fields("id", "capacity", "bidders", "winners", "price"));
        if (day["paid"] is null) return;
        Terminal.WriteLine($"Paid {day["paid"]}. Dividend {day["dividend"]} to each of {day["recipients"]}. Pool {day["pool"]}.");
    }

    public static void Days(JsonNode page)
    {
        Column[] when = [Field("date"), .. IfAny(page["items"], "round"), Field("status")];
        WriteList(page, "There are no such days.", [.. when, Total("bidders"), Total("winners"), .. Fields("paid", "dividend")]);

        static Column Total(string field) => Field(field) with
        {
            Value = day => day["paid"] is null ? null : day["auctions"]!.AsArray().Sum(auction => (int?)auction![field]),
        };
    }

    public static void Closure(JsonNode closure)
    {
        Terminal.WriteLine($"Closure {closure["id"]} is set. To lift it: karmalane closure remove {closure["id"]}");
        Closures(new JsonObject { ["items"] = new JsonArray(closure.DeepClone()) });
    }

    public static void Closures(JsonNode page)
    {
        Column auctions = new("Auctions", closure => closure["auctions"] is JsonArray named ? string.Join(", ", named) : "all");
        WriteList(page, "No closure lies ahead.", [.. Fields("id", "from", "to"), auctions, .. Fields("capacity", "reason")]);
    }

    public static void Keys(JsonNode page)
    {
        Column[] dates = [new("Created", key => DateOf(key["createdAt"])), new("Revoked", key => DateOf(key["revokedAt"]))];
        WriteList(page, "There are no such keys.", [.. Fields("id", "role", "scheme", "name"), .. dates]);

        static string? DateOf(JsonNode? instant) => instant?.ToString().Split('T')[0];
    }

    private static string Standing(JsonNode scheme)
    {
        if (scheme["openDay"] is not { } day) return (bool?)scheme["archived"] == true ? "It is archived." : "It has ended.";
        return scheme["openRound"] is { } round ? $"The open day is {day}, in round {round}." : $"The open day is {day}.";
    }

    private static Column Field(string name) => new(char.ToUpperInvariant(name[0]) + name[1..], row => row[name]);

    private static Column[] Fields(params string[] names) => Array.ConvertAll(names, Field);

    private static Column[] IfAny(JsonNode? rows, string field) =>
        rows is JsonArray items && items.Any(item => item?[field] is not null) ? [Field(field)] : [];

    private static void WriteList(JsonNode page, string ifEmpty, Column[] columns)
    {
        if (page["items"] is JsonArray { Count: 0 }) Terminal.WriteLine(ifEmpty);
        else Write(page["items"], columns);
    }

    private static void Write(JsonNode? rows, params Column[] columns)
    {
        if (rows is not JsonArray { Count: > 0 } items) return;

        // An id is there to be copied, and a piped row to be searched, so neither is broken over lines.
        if (Console.IsOutputRedirected) AnsiConsole.Profile.Width = UnwrappedWidth;
        var table = new Table().SimpleBorder();
        foreach (var column in columns) table.AddColumn(new TableColumn(column.Heading) { NoWrap = column.Heading == "Id" });
        foreach (var item in items) table.AddRow(columns.Select(column => new Text(Terminal.Plain($"{column.Value(item!)}"))));
        AnsiConsole.Write(table);
    }

    private static void Warn(JsonNode answer)
    {
        foreach (var warning in answer["warnings"]?.AsArray() ?? []) Terminal.WriteLine($"Warning: {warning}");
    }

    private sealed record Column(string Heading, Func<JsonNode, object?> Value);
}
