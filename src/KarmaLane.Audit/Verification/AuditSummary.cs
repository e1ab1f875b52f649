using KarmaLane.Audit.Signing;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Verification;

/// <summary>What a sound export holds.</summary>
/// <param name="Since">The earlier checkpoint that the log extends, if one was given.</param>
public sealed record AuditSummary(
    Checkpoint Checkpoint, Checkpoint? Since, int Days, LocalDate? LastDay, int Refunds, int Adjustments, Supply Supply)
{
    public string InWords() => $"""
        Verified: every entry of {Checkpoint.Origin} follows the rules, and the key signs them all.
          Entries       {Checkpoint.Size}, with the root {Checkpoint.Root.ToBase64()}
          Days settled  {Days}{(LastDay is { } day ? $", the last on {day.ToIso()}" : "")}
          Refunds       {Refunds}
          Adjustments   {Adjustments}
          Commuters     {Supply.Commuters}
          Karma         {Supply.Issued} issued: {Supply.Held} held, {Supply.Pool} in the pool
        {History}
        """;

    private string History => Since is null
        ? "To prove that history was not rewritten, keep a checkpoint and give it as --since next time."
        : $"The log extends the earlier checkpoint: its first {Since.Size} entries are unchanged.";
}
