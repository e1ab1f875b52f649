namespace KarmaLane.Web.Access;

/// <summary>Names a device by its browser and system. Only these words are kept, and never the header itself.</summary>
internal static class DeviceName
{
    // Each also claims to be some of those that follow it.
    private static readonly (string Mark, string Name)[] Browsers =
    [
        ("Edg", "Edge"), ("OPR/", "Opera"), ("SamsungBrowser/", "Samsung Internet"), ("Firefox/", "Firefox"),
        ("FxiOS/", "Firefox"), ("CriOS/", "Chrome"), ("Chrome/", "Chrome"), ("Safari/", "Safari"),
    ];

    private static readonly (string Mark, string Name)[] Systems =
    [
        ("iPhone", "iPhone"), ("iPad", "iPad"), ("Android", "Android"), ("Windows", "Windows"), ("CrOS", "ChromeOS"),
        ("Macintosh", "Mac"), ("Linux", "Linux"),
    ];

    public static string? Of(string userAgent) => (Find(Browsers, userAgent), Find(Systems, userAgent)) switch
    {
        ({ } browser, { } system) => $"{browser}, {system}",
        var (browser, system) => browser ?? system,
    };

    private static string? Find((string Mark, string Name)[] known, string userAgent) =>
        Array.Find(known, each => userAgent.Contains(each.Mark, StringComparison.Ordinal)).Name;
}
