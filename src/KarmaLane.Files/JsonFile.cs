using System.Text.Json;
using KarmaLane.Core;
using KarmaLane.Core.Json;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files;

/// <summary>JSON as people type and save it: in any usual encoding, with comments, trailing commas and everyday spellings.</summary>
public static class JsonFile
{
    private static readonly JsonSerializerOptions Lenient = Loosen(new(KarmaJson.Options));

    public static T Read<T>(Stream file)
    {
        // The serializer ends a comment and counts a line at a line feed.
        var json = Typed.Tidy(TextEncoding.ReadAll(file, Limits.JsonBytes)).Replace("\r\n", "\n").Replace('\r', '\n');
        try
        {
            return JsonSerializer.Deserialize<T>(json, Lenient) ?? throw Refuse.Invalid("The JSON must be one object.");
        }
        catch (JsonException error)
        {
            throw new RefusedException(KarmaJson.Explain(error));
        }
    }

    private static JsonSerializerOptions Loosen(JsonSerializerOptions options)
    {
        options.ReadCommentHandling = JsonCommentHandling.Skip;
        options.AllowTrailingCommas = true;
        options.PropertyNameCaseInsensitive = true;

        // The first converter for a type is the one used.
        foreach (var converter in TypedValues.Converters) options.Converters.Insert(0, converter);
        return options;
    }
}
