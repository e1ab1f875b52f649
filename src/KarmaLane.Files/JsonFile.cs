using System.Text.Json;
using KarmaLane.Core;
using KarmaLane.Core.Json;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files;

/// <summary>JSON as people save it: in any usual encoding, with comments and trailing commas.</summary>
public static class JsonFile
{
    private static readonly JsonSerializerOptions Lenient = new(KarmaJson.Options)
    {
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    // Whoever reads the result knows the document's shape, and so can say which field is given twice.
    private static readonly JsonSerializerOptions Verbatim = new(Lenient) { AllowDuplicateProperties = true };

    public static T Read<T>(Stream file) => Parse<T>(file, Lenient);

    /// <summary>The same document as strict UTF-8 JSON, with every number's digits kept.</summary>
    public static byte[] ToUtf8(Stream file)
    {
        try
        {
            return JsonSerializer.SerializeToUtf8Bytes(Parse<JsonElement>(file, Verbatim));
        }
        catch (JsonException)
        {
            throw Refuse.Invalid(@"The JSON holds a \u escape that is only half of a character. Type the character itself.");
        }
    }

    private static T Parse<T>(Stream file, JsonSerializerOptions options)
    {
        // The serializer ends a comment and counts a line at a line feed.
        var json = Typed.Tidy(TextEncoding.ReadAll(file, Limits.JsonBytes)).Replace("\r\n", "\n").Replace('\r', '\n');
        try
        {
            return JsonSerializer.Deserialize<T>(json, options) ?? throw Refuse.Invalid("The JSON must be one object.");
        }
        catch (JsonException error)
        {
            throw new RefusedException(KarmaJson.Explain(error));
        }
    }
}
