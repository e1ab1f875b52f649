using System.Security.Cryptography;
using System.Text;
using KarmaLane.Core;
using KarmaLane.Ledger.Access;
using KarmaLane.Web.Pages.SignIn;

namespace KarmaLane.Web.Pages.Forms;

/// <summary>
/// Anti-forgery tokens. A token is derived from the session's cookie or, before sign-in, from a cookie of its own.
/// Another site can read neither, and nodes need share no key to check it.
/// </summary>
internal static class Forgery
{
    public const string Field = "antiforgery";

    public static string Token(HttpContext context)
    {
        if (Secret(context) is { } secret) return Derive(secret);
        if (context.Items[Field] is not string drawn)
        {
            context.Items[Field] = drawn = Tokens.New();
            Cookie.Visitor.Set(context, drawn, lifetime: null);
        }

        return Derive(drawn);
    }

    public static void Refuse(HttpContext context, Form form)
    {
        if (Secret(context) is { } secret
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(Derive(secret)), Encoding.UTF8.GetBytes(form[Field] ?? "")))
        {
            return;
        }

        throw new RefusedException(new Refusal(
            RefusalCode.InvalidRequest,
            "This form is out of date, or came from another site, so nothing was done. Go back, reload the page and try again. "
            + "The pages need cookies and, except on this machine's own address, https."));
    }

    private static string? Secret(HttpContext context) => Audience.Of(context)?.Cookie?.Read(context) ?? Cookie.Visitor.Read(context);

    private static string Derive(string secret) => Tokens.Derive(secret, "form");
}
