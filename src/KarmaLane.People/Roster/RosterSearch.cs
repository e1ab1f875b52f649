using System.Globalization;
using System.Text;

namespace KarmaLane.People.Roster;

/// <summary>
/// Finds people by the start of an id, a name, a name's last word, a plate or a tag. Each is a short walk of an index.
/// </summary>
public sealed class RosterSearch(Database database)
{
    public async Task<IReadOnlyList<Listed>> Find(SchemeState scheme, string text, int limit)
    {
        if (Text.FaultInLine(text) is not null) return [];

        // Text with no letter or digit would be the start of every plate.
        var (plate, tag) = Details.Fold(text) is "" ? ("-", "-") : (VehicleCode.OfPlate(text), VehicleCode.OfTag(text));

        // In the C locale, lower() folds only ASCII. So other letters are looked for in each case that a name may be written in.
        string[] names = Ascii.IsValid(text)
            ? [text]
            : [text, text.ToLowerInvariant(), text.ToUpperInvariant(), Casing.ToTitleCase(text.ToLowerInvariant())];
        var matches = await database.Work.Query(
            string.Join(
                " UNION ALL ",
                StartsWith("commuters", "true", "id", "@text"),
                StartsWith("vehicles", "true", "code", "@plate"),
                StartsWith("vehicles", "true", "code", "@tag"),
                NameStartsWith("name"),
                NameStartsWith("split_part(name, ' ', -1)")),
            row => row.GetInt32(0), new { scheme = scheme.Id, text, plate, tag, limit, names });

        // The record of actions names accounts in this way.
        if (text.Split(' ') is ["account" or "Account", var digits] && int.TryParse(digits, out var account))
        {
            matches.Insert(0, account);
        }

        List<int> accounts = [.. matches.Distinct().Take(limit)];
        await using var context = database.Context();
        var found = await context.Commuters.Where(row => row.SchemeId == scheme.Id && accounts.Contains(row.Account))
            .WithAccounts(context).ToListAsync();
        return [.. found.OrderBy(each => accounts.IndexOf(each.Row.Account)).Select(
            each => new Listed(each.View(scheme), each.Enrolled))];
    }

    private static TextInfo Casing => CultureInfo.InvariantCulture.TextInfo;

    private static string NameStartsWith(string part)
    {
        var named = StartsWith("commuters", "name IS NOT NULL", $"lower({part}) COLLATE \"C\"", "lower(typed)");
        return $"SELECT account FROM unnest(@names) typed, LATERAL {named} named";
    }

    // In the C collation, no text that starts with a prefix sorts after the prefix and the last code point.
    private static string StartsWith(string table, string filter, string indexed, string prefix) =>
        $"""
        (SELECT account FROM service.{table}
         WHERE scheme_id = @scheme AND {filter} AND {indexed} >= {prefix} AND {indexed} < {prefix} || chr(1114111)
         ORDER BY {indexed} LIMIT @limit)
        """;
}
