namespace KarmaLane.Cli.Certificates;

internal enum CertificateUse
{
    Https,
    Cluster,
}

/// <summary>The PEM text in a certificate folder, whose files are named as in a Kubernetes secret.</summary>
/// <param name="Authorities">Null for https, where it is the client that decides whom to trust.</param>
internal sealed record CertificateFiles(string Chain, string Key, string? Authorities)
{
    public static CertificateFiles Read(string folder, CertificateUse use) => new(
        File.ReadAllText(Path.Join(folder, "tls.crt")),
        File.ReadAllText(Path.Join(folder, "tls.key")),
        use == CertificateUse.Cluster ? File.ReadAllText(Path.Join(folder, "ca.crt")) : null);

    // A record would otherwise print the private key.
    public override string ToString() => nameof(CertificateFiles);
}
