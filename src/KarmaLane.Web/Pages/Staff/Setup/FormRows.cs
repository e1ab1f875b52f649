using System.Globalization;

namespace KarmaLane.Web.Pages.Staff.Setup;

/// <summary>A list on a form, whose fields are named as in the API: <c>auctions[2].id</c>. Each row has an id.</summary>
internal sealed class FormRows(string list, int most, params string[] fields)
{
    public static FormRows Auctions { get; } =
        new("auctions", Limits.Auctions, "id", "name", "round", "from", "to", "capacity", "timeSaving");

    public static FormRows Rounds { get; } = new("rounds", Limits.Rounds, "id", "name", "cutoff", "dayBefore");

    /// <summary>The row that a button or a field names, if the list has it.</summary>
    public int? Named(Form form, string name) =>
        int.TryParse(form[name], NumberStyles.None, CultureInfo.InvariantCulture, out var row) && row < Count(form) ? row : null;

    public string Field(int row, string field) => $"{list}[{row}].{field}";

    public int Count(Form form) => Enumerable.Range(0, most).TakeWhile(row => form.Values.ContainsKey(Field(row, "id"))).Count();

    public void Add(Form form) => form.Values[Field(Count(form), "id")] = "";

    public void Remove(Form form, int removed)
    {
        var last = Count(form) - 1;
        for (var row = removed; row < last; row++) SwapWithNext(form, row);
        foreach (var field in fields) form.Values.Remove(Field(last, field));
    }

    public void SwapWithNext(Form form, int row)
    {
        foreach (var field in fields)
        {
            var (upper, lower) = (Field(row, field), Field(row + 1, field));
            (form.Values[upper], form.Values[lower]) = (form[lower] ?? "", form[upper] ?? "");
        }
    }
}
