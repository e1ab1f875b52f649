namespace KarmaLane.Web.Pages.Staff.Setup;

/// <summary>
/// The buttons that add, move and remove rows of the rules form. An auction names its round by row, since with no script
/// its list of rounds cannot follow an id as it is typed.
/// </summary>
internal static class RowButtons
{
    /// <returns>Whether the button pressed only changes rows, and saves nothing.</returns>
    public static bool ChangeRows(this Form form)
    {
        if (form["add"] is not null) FormRows.Auctions.Add(form);
        if (form["addRound"] is not null) AddRound(form);
        if (FormRows.Auctions.Named(form, "remove") is { } auction) FormRows.Auctions.Remove(form, auction);
        if (FormRows.Rounds.Named(form, "removeRound") is { } round) RemoveRound(form, round);
        if (FormRows.Rounds.Named(form, "raiseRound") is > 0 and var raised) RaiseRound(form, raised);
        return (form["add"] ?? form["addRound"] ?? form["remove"] ?? form["removeRound"] ?? form["raiseRound"]) is not null;
    }

    // The first round takes over what the day had: its cut-off and its auctions.
    private static void AddRound(Form form)
    {
        var isFirst = FormRows.Rounds.Count(form) == 0;
        FormRows.Rounds.Add(form);
        if (!isFirst) return;
        form.Values[FormRows.Rounds.Field(0, "cutoff")] = form["cutoff"];
        Reassign(form, _ => 0);
    }

    private static void RemoveRound(Form form, int removed)
    {
        if (FormRows.Rounds.Count(form) == 1 && form[FormRows.Rounds.Field(removed, "dayBefore")] is null)
        {
            form.Values["cutoff"] = form[FormRows.Rounds.Field(removed, "cutoff")];
        }

        Reassign(form, round => round == removed ? null : round - (round > removed ? 1 : 0));
        FormRows.Rounds.Remove(form, removed);
    }

    private static void RaiseRound(Form form, int raised)
    {
        Reassign(form, round => round == raised ? raised - 1 : round == raised - 1 ? raised : round);
        FormRows.Rounds.SwapWithNext(form, raised - 1);
    }

    private static void Reassign(Form form, Func<int?, int?> change)
    {
        foreach (var row in Enumerable.Range(0, FormRows.Auctions.Count(form)))
        {
            var field = FormRows.Auctions.Field(row, "round");
            form.Values[field] = $"{change(FormRows.Rounds.Named(form, field))}";
        }
    }
}
