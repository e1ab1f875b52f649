using System.Text.Json;
using KarmaLane.Core;
using KarmaLane.Core.Json;
using NodaTime;

namespace KarmaLane.Audit.Log;

/// <summary>One public leaf of a scheme's log. It holds totals, and hashes of what only auditors may see.</summary>
/// <param name="Day">The service day that was open.</param>
/// <param name="Supply">The supply after this entry.</param>
/// <param name="LinesRoot">The Merkle root of its salted lines, in hex, or null when it has none.</param>
public sealed record Entry(
    long Index, Instant At, LocalDate Day, LogEvent Event, Supply Supply, int Lines, string? LinesRoot, string NoteHash)
{
    public static Entry Parse(ReadOnlySpan<byte> body) =>
        JsonSerializer.Deserialize<Entry>(body, KarmaJson.Options) ?? throw new JsonException("An entry cannot be null.");

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, KarmaJson.Options);
}
