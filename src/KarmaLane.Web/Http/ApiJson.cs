using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;

namespace KarmaLane.Web.Http;

internal static class ApiJson
{
    /// <summary>
    /// The same settings as the endpoints get, for answers that are written without asking for services. Quotes and accents stay
    /// legible, where <see cref="KarmaJson.Options"/> escapes them as the log's hashes require. Never put it inside HTML.
    /// </summary>
    public static JsonSerializerOptions Options { get; } = KarmaJson.Configure(new JsonOptions().SerializerOptions);
}
