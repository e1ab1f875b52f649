using CsCheck;
using KarmaLane.People.Mail;
using KarmaLane.Rig.Mail;

namespace KarmaLane.Service.Tests.People.Mail;

public sealed class SmtpServerTests
{
    [Theory]
    [InlineData("smtp://mail.example.org", "mail.example.org", 587, false, false)]
    [InlineData("smtps://mail.example.org", "mail.example.org", 465, true, false)]
    [InlineData("smtp://localhost.example.org:25/", "localhost.example.org", 25, false, false)]
    [InlineData("smtp://LocalHost:25", "localhost", 25, false, true)]
    [InlineData("smtp://[::1]:2525", "::1", 2525, false, true)]
    public void An_address_gives_the_host_port_and_kind_of_connection(string url, string host, int port, bool tls, bool loopback)
    {
        var server = SmtpServer.Parse(url)!;
        Assert.Equal((host, port, tls, loopback), (server.Host, server.Port, server.TlsAtOnce, server.IsLoopback));
    }

    [Fact]
    public void Any_login_survives_the_address()
    {
        var text = Gen.String[Gen.Char[" !#%&+/:?@\\azAZ09é"], 1, 20];
        Gen.Select(text, text).Holds(
            given =>
            {
                var (user, password) = given;
                var url = $"smtp://{Uri.EscapeDataString(user)}:{Uri.EscapeDataString(password)}@mail.example.org";
                var login = SmtpServer.Parse(url)!.Login!;
                Assert.Equal((user, password), (login.UserName, login.Password));
            });
    }

    [Fact]
    public void A_mailbox_is_one_address_and_nothing_more()
    {
        string[] parts = ["a", "ü", "@", "example.org", ".", "+", " ", ",", ";", ":", "<", ">", "(", ")", "\"", "\r\n", "\0"];
        Gen.Int[0, parts.Length - 1].Array[1, 6].Select(picks => string.Concat(picks.Select(pick => parts[pick]))).Holds(
            text =>
            {
                if (Mailboxes.Parse(text) is not { } mailbox) return;
                Assert.Matches(@"^[^\s@<>,;:()\0]+@[^\s@<>,;:()\0]+\z", mailbox.ToString());
                Assert.StartsWith(mailbox.Address, text.Trim());
            },
            count: 20_000);
        Assert.True(Mailboxes.IsValid("o'brien+lane@example.org"));
    }

    [Theory]
    [InlineData(550, "5.1.1 Recipient address rejected: User unknown in relay recipient table", true)]
    [InlineData(550, "Unrouteable address", true)]
    [InlineData(450, "4.1.1 Try later", false)]
    [InlineData(550, "5.1.0 Sender address rejected: User unknown", false)]
    [InlineData(553, "5.1.8 Domain not found", false)]
    [InlineData(550, "Sender verify failed", false)]
    [InlineData(550, "SMTP AUTH is required", false)]
    public void A_refused_recipient_is_struck_off_only_for_a_fault_of_their_own(int status, string text, bool struck) =>
        Assert.Equal(struck, RecipientRefusal.IsForGood(status, text));

    [Theory]
    [InlineData("plain", "STARTTLS")]
    [InlineData("starttls", "TLS connection")]
    [InlineData("tls", "TLS connection")]
    public async Task A_server_on_another_machine_needs_TLS_with_a_trusted_certificate(string security, string fault)
    {
        using var server = new MailServer(security);
        await server.Start();
        var local = SmtpServer.Parse(server.Url)!;

        Assert.Null(await Open(local));
        Assert.Contains(fault, await Open(local with { IsLoopback = false }));
        Assert.Contains("535", await Open(local with { Login = new("lanes", "wrong") }));
    }

    [Theory]
    [InlineData("--smtp", "https://user:hunter2@mail.example.org", "--smtp")]
    [InlineData("--smtp", "smtp://user:hunter2@mail.example.org", "--mail-from and --public-url")]
    [InlineData("--mail-from", "Lanes <lanes@example.org>", "--mail-from")]
    [InlineData("--public-url", "https://example.org/lanes", "--public-url")]
    public async Task A_wrong_option_is_named_and_no_password_is_shown(string option, string value, string named)
    {
        var output = await Running.Command(exitCode: 2, "serve", "--role", "api", option, value);
        Assert.Contains(named, output);
        Assert.DoesNotContain("hunter2", output);
    }

    private static async Task<string?> Open(SmtpServer server)
    {
        await using var transport = new SmtpTransport(server);
        return await transport.Open(CancellationToken.None);
    }
}
