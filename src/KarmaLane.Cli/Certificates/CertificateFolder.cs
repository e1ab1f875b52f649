using System.Security.Cryptography;

namespace KarmaLane.Cli.Certificates;

/// <summary>Holds the last usable certificate that a folder had.</summary>
internal sealed class CertificateFolder
{
    private CertificateFiles _files;
    private volatile NodeCertificate _current;

    public CertificateFolder(string path, CertificateUse use)
    {
        (Path, Use) = (path, use);
        _files = CertificateFiles.Read(path, use);
        _current = NodeCertificate.Parse(_files);
        if (use == CertificateUse.Https && !_current.MayServe) throw WrongPurpose("server");
    }

    public string Path { get; }

    public CertificateUse Use { get; }

    public NodeCertificate Current => _current;

    /// <summary>Whether an error means that the files are at fault.</summary>
    public static bool IsUnusable(Exception error) =>
        error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>Takes up the files if they have changed. If they are unusable, it throws and keeps what it had.</summary>
    /// <returns>Whether they had changed.</returns>
    public bool Reload()
    {
        // By content: Kubernetes renews by swapping a link, and a copy may keep its original's time.
        var files = CertificateFiles.Read(Path, Use);
        if (files == _files) return false;

        var renewed = NodeCertificate.Parse(files);
        if (!renewed.IsValidNow) throw new CryptographicException("tls.crt has expired, or is not valid yet.");
        if (_current.MayServe && !renewed.MayServe) throw WrongPurpose("server");
        if (Use == CertificateUse.Cluster && !renewed.MayConnect) throw WrongPurpose("client");

        _files = files;
        _current = renewed;
        return true;
    }

    private static CryptographicException WrongPurpose(string side) => new($"tls.crt does not allow {side} authentication.");
}
