using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace KarmaLane.Rig.Mail;

/// <summary>Debian's aiosmtpd on loopback, which wants a password. It keeps its port and its mail when started again.</summary>
/// <param name="security">One of starttls, tls and plain.</param>
public sealed class MailServer(string security = "starttls") : IDisposable
{
    private const string Password = "p@ss:w/rd";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("karmalane-mail-");
    private readonly int _port = Sites.Node.FreePort();
    private Running? _process;

    public string Url => $"{(security == "tls" ? "smtps" : "smtp")}://lanes:{Uri.EscapeDataString(Password)}@127.0.0.1:{_port}";

    public MailFolder Inbox => field ??= new(_folder.FullName);

    /// <summary>How often it was asked to take mail for an address, since it last started.</summary>
    public int Offers(string address) => _process!.Lines.Count(line => line == $"offered {address}");

    public async Task Start()
    {
        Installed.Require(Installed.Find("aiosmtpd"), "aiosmtpd is not installed. On Debian it is python3-aiosmtpd.");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await File.WriteAllLinesAsync(
            Path.Join(_folder.FullName, "server.pem"), [certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()]);

        // The Python that has the module is the one that its command names.
        var python = File.ReadLines(Installed.Program("aiosmtpd")).First()["#!".Length..].Trim();
        var script = Path.Join(Checkout.Root, "tests", "KarmaLane.Rig", "Mail", "mail_server.py");
        var process = _process = new Running(python, [script, _folder.FullName, $"{_port}", security, Password]);
        await Wait.Until("the mail server listens", () => process.HasExited || process.Lines.Contains("listening"));
        Assert.False(process.HasExited, process.Output);
    }

    public void Stop()
    {
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Stop();
        _folder.Delete(recursive: true);
    }
}
