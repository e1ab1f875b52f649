namespace KarmaLane.Core;

/// <summary>All the karma of a scheme. What commuters hold and the pool always add up to what was issued.</summary>
public sealed record Supply(int Commuters, Karma Issued, Karma Held, Karma Pool)
{
    public static Supply None { get; } = new(0, Karma.Zero, Karma.Zero, Karma.Zero);

    /// <param name="joined">Commuters who joined, less those who left. Only they change what is issued.</param>
    /// <param name="gained">The net change to commuters' balances. The pool makes up the difference.</param>
    public Supply After(int joined, Karma endowment, Karma gained) =>
        new(Commuters + joined, Issued + (endowment * joined), Held + gained, Pool + (endowment * joined) - gained);

    public bool IsConserved(Karma endowment) => Held + Pool == Issued && Issued == endowment * Commuters;
}
