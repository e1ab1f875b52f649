namespace KarmaLane.Web.Days;

/// <summary>The last rounds that a listener has heard to settle and to open. As text, it is an event's id.</summary>
/// <param name="Opened">Null once it has heard of the end.</param>
internal sealed record Heard(DayRound? Settled, DayRound? Opened)
{
    private const string End = "end";

    public static Heard All(SchemeState scheme) => new(scheme.LastSettled, scheme.Ended ? null : scheme.Open);

    public static Heard? Parse(string? id)
    {
        if (id?.Split('/') is not [var settled, var opened]) return null;
        var open = RoundCursor.Parse(opened, bareIndex: 0);
        return open is null && opened != End ? null : new(RoundCursor.Parse(settled, bareIndex: 0), open);
    }

    /// <summary>As after a database has gone back.</summary>
    public bool IsAheadOf(SchemeState scheme) => scheme.Ended ? Settled > scheme.Open : Settled >= scheme.Open;

    public bool IsBehind(SchemeState scheme) =>
        Opened != All(scheme).Opened || (scheme.LastSettled is { } last && !(Settled >= last));

    public override string ToString() => $"{Spell(Settled)}/{Spell(Opened) ?? End}";

    private static string? Spell(DayRound? round) => round is { Index: 0 } first ? first.Date.ToIso() : round?.ToCursor();
}
