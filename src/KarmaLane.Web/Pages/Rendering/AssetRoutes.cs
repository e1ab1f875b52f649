using System.Collections.Frozen;
using System.Security.Cryptography;

namespace KarmaLane.Web.Pages.Rendering;

/// <summary>The style sheet, scripts and icons. They are inside the assembly, so they are found wherever it runs.</summary>
internal static class AssetRoutes
{
    private static readonly FrozenDictionary<string, Asset> Assets = new Asset[]
    {
        new("site.css", "text/css; charset=utf-8", "base.css", "frame.css", "parts.css", "forms.css", "plots.css",
            "commute.css", "public.css", "slips.css"),
        new("site.js", "text/javascript; charset=utf-8", "site.js", "commute.js", "push.js"),
        new("worker.js", "text/javascript; charset=utf-8", "worker.js"),
        new("icon.svg", "image/svg+xml", "icon.svg"),
        new("icon-192.png", "image/png", "icon-192.png"),
        new("icon-512.png", "image/png", "icon-512.png"),
    }.ToFrozenDictionary(asset => asset.Name);

    public static string AddressOf(string name) => $"/assets/{name}?v={Assets[name].Version}";

    public static void MapAssets(this RouteGroupBuilder pages) => pages.MapGet("/assets/{name}", Serve).Allow(Permission.Always);

    private static IResult Serve(string name, string? v, HttpResponse response)
    {
        if (!Assets.TryGetValue(name, out var asset)) return Results.NotFound();

        // During an upgrade, a node may be asked for another release's version, which must not be cached under that address.
        response.Headers.CacheControl = v == asset.Version ? "public, max-age=31536000, immutable" : "no-cache";
        response.Headers.XContentTypeOptions = "nosniff";
        if (name == "worker.js") response.Headers["Service-Worker-Allowed"] = "/schemes/";
        return Results.Bytes(asset.Bytes, asset.ContentType);
    }

    private sealed class Asset
    {
        public Asset(string name, string contentType, params string[] files)
        {
            using var joined = new MemoryStream();
            foreach (var file in files)
            {
                using var resource = typeof(Asset).Assembly.GetManifestResourceStream(file)!;
                resource.CopyTo(joined);
            }

            (Name, ContentType, Bytes) = (name, contentType, joined.ToArray());
            Version = Convert.ToHexStringLower(SHA256.HashData(Bytes), 0, 6);
        }

        public string Name { get; }

        public string ContentType { get; }

        public byte[] Bytes { get; }

        public string Version { get; }
    }
}
