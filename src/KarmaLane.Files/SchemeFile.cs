using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using KarmaLane.Core.Json;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Files;

public static class SchemeFile
{
    private static readonly JsonSerializerOptions AsGiven = new(KarmaJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(WriteOnlyWhatWasGiven),
    };

    public static SchemeDraft Read(Stream file) => JsonFile.Read<SchemeDraft>(file);

    /// <summary>The same scheme in the API's strict JSON.</summary>
    public static byte[] ToRequest(Stream file) => JsonSerializer.SerializeToUtf8Bytes(
        Read(file) with { Id = null, OpenDay = null, OpenRound = null, Ended = null, Archived = null, Warnings = null }, AsGiven);

    // Only for the ceiling and the last day does null mean something other than leaving it out.
    private static void WriteOnlyWhatWasGiven(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            property.ShouldSerialize = property.Name switch
            {
                "ceiling" => (owner, _) => ((RedistributionDraft)owner).GivesCeiling(),
                "lastDay" => (owner, _) => ((SchemeDraft)owner).GivesLastDay(),
                _ => (_, value) => value is not null,
            };
        }
    }
}
