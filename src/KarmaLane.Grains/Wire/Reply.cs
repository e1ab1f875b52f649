using KarmaLane.Core;

namespace KarmaLane.Grains.Wire;

/// <summary>An <see cref="Outcome{T}"/> as it travels between grains. Being immutable, it is not copied within a node.</summary>
[GenerateSerializer, Immutable, Alias("Reply`1")]
internal sealed record Reply<T>(T? Value, Refusal? Refusal)
{
    public static implicit operator Reply<T>(T value) => new(value, null);

    public static implicit operator Reply<T>(Refusal refusal) => new(default, refusal);
}
