using KarmaLane.Audit.Proofs;

namespace KarmaLane.Audit.Signing;

/// <summary>A log's name, size and root, as C2SP tlog-checkpoint writes them.</summary>
public sealed record Checkpoint(string Origin, long Size, Hash Root)
{
    public override string ToString() => FormattableString.Invariant($"{Origin}\n{Size}\n{Root.ToBase64()}\n");
}
