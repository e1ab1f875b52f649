namespace KarmaLane.Grains.Wire;

/// <summary>An <see cref="Outcome{T}"/> as it travels between grains. Being immutable, it is not copied within a node.</summary>
[GenerateSerializer, Immutable, Alias("Reply`1")]
internal sealed record Reply<T>(T? Value, Refusal? Refusal)
{
    /// <summary>What a change took the place of. It travels beside the value, whose type release 1's nodes must know.</summary>
    [Id(0)]
    public string? Replaced { get; init; }

    public static implicit operator Reply<T>(T value) => new(value, null);

    public static implicit operator Reply<T>(Refusal refusal) => new(default, refusal);

    public Outcome<T> ToOutcome() => Refusal is null ? Value! : Refusal;
}

internal static class Reply
{
    /// <summary>Turns an outage into a refusal, since Npgsql's exceptions cannot travel between nodes.</summary>
    public static async Task<Reply<T>> Guard<T>(Func<Task<Reply<T>>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            return Outage.Refusal;
        }
    }
}
