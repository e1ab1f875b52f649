namespace KarmaLane.Web.Pages.Rendering;

public static class Addresses
{
    /// <summary>The path of a one-time sign-in link.</summary>
    public static string Link(string token) => $"/sign-in/link?token={token}";

    internal static string Public(this SchemeState scheme, string rest = "") => $"/schemes/{scheme.Slug}{rest}";

    internal static string Api(this SchemeState scheme, string rest) => $"/v1/schemes/{scheme.Slug}{rest}";

    internal static string Me(this SchemeState scheme, string rest = "") => scheme.Public($"/me{rest}");

    internal static string Console(this SchemeState scheme, string rest = "") => scheme.Public($"/console{rest}");

    internal static string Day(this SchemeState scheme, LocalDate date, string rest = "") => scheme.Console($"/days/{date.ToIso()}{rest}");

    internal static string Commuter(this SchemeState scheme, string id, string rest = "") => scheme.Console($"/commuters/{Uri.EscapeDataString(id)}{rest}");
}
