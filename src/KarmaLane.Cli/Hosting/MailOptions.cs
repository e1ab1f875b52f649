using KarmaLane.People.Mail;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace KarmaLane.Cli.Hosting;

/// <summary>How mail is sent, and where its links lead.</summary>
internal static class MailOptions
{
    private static readonly Setting Smtp = new(
        "--smtp",
        "URL",
        "The mail server, as smtp://USER:PASSWORD@HOST:PORT or smtps://. Prefer the variable. "
        + "Without it, mail goes to the folder outbox in --data.");

    private static readonly Setting From = new("--mail-from", "ADDRESS", "The address that mail comes from.");

    private static readonly Setting Public = new(
        "--public-url", "URL", "The address in links, such as https://lanes.example.org. By default, the first of --urls.");

    public static IEnumerable<Option> All => [Smtp, From, Public];

    public static NodeSettings WithMail(this NodeSettings settings, ParseResult parsed)
    {
        var (server, from, origin) = (ReadServer(parsed), From.Read(parsed), ReadOrigin(parsed));
        if (from is not null && !Mailboxes.IsValid(from)) throw From.Wrong("one bare address, such as lanes@example.org");
        if (server is { IsLoopback: false } && (from is null || origin is null))
        {
            throw new UsageException("--smtp with a server on another machine needs --mail-from and --public-url.");
        }

        return settings with { PublicUrl = origin, Mail = new(server, from ?? MailSettings.DefaultFrom) };
    }

    public static IServiceCollection AddPublicUrl(this IServiceCollection services, Uri? given) =>
        services.AddSingleton(all => new PublicUrl(() => given ?? AddressOf(all.GetRequiredService<IServer>())));

    private static SmtpServer? ReadServer(ParseResult parsed) => Smtp.Read(parsed) is { } text
        ? SmtpServer.Parse(text) ?? throw Smtp.Wrong("smtp://USER:PASSWORD@HOST:PORT or smtps://, with the login URL-encoded")
        : null;

    private static Uri? ReadOrigin(ParseResult parsed)
    {
        if (Public.Read(parsed) is not { } text) return null;
        return Uri.TryCreate(text, UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", PathAndQuery: "/", Fragment: "", UserInfo: "" }
            ? url
            : throw Public.Wrong("an address with no path, such as https://lanes.example.org");
    }

    private static Uri AddressOf(IServer server)
    {
        var address = BindingAddress.Parse(server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First());
        var host = address.Host is "*" or "+" or "0.0.0.0" or "[::]" ? "localhost" : address.Host;
        return new UriBuilder(address.Scheme, host, address.Port).Uri;
    }
}
