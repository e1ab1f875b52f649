using KarmaLane.Audit.Signing;

namespace KarmaLane.Storage.Secrets;

/// <summary>The Ed25519 secret, as one line of base64 that only its owner can read.</summary>
public sealed class SigningKeyFile(string dataFolder)
{
    public const string Name = "signing.key";

    public string Path { get; } = System.IO.Path.Combine(System.IO.Path.GetFullPath(dataFolder), Name);

    internal SigningKey? Read() => ReadSecret() is { } secret ? new SigningKey(secret) : null;

    internal byte[]? ReadSecret() => File.Exists(Path) ? Parse(Path) ?? throw Unusable("damaged") : null;

    /// <summary>The secrets that <see cref="Replace"/> has put aside, but for damaged ones.</summary>
    internal List<byte[]> ReadReplacedSecrets() =>
        [.. Directory.GetFiles(System.IO.Path.GetDirectoryName(Path)!, $"{Name}.replaced-*").Select(Parse).OfType<byte[]>()];

    /// <summary>The key, if it is the secret half of that public one.</summary>
    internal SigningKey? ReadMatching(ReadOnlySpan<byte> publicKey) =>
        ReadSecretMatching(publicKey) is { } secret ? new SigningKey(secret) : null;

    internal byte[]? ReadSecretMatching(ReadOnlySpan<byte> publicKey) =>
        ReadSecret() is { } secret && publicKey.SequenceEqual(new SigningKey(secret).PublicKey) ? secret : null;

    // The public may read this refusal, so it names no path.
    internal static RefusedException Outdated() => new(new Refusal(
        RefusalCode.Unavailable, "The signing key was replaced, and this node has yet to be given the new one."));

    internal RefusedException Unusable(string state) => new(new Refusal(
        RefusalCode.Unavailable,
        $"The signing key {Path} is {state}. Copy it from another node or a backup. "
        + "If it is lost, run: karmalane signing-key replace"));

    internal SigningKey ReadOrCreate() => Read() ?? Write(SigningKey.NewSecret(), overwrite: false);

    internal SigningKey Replace()
    {
        if (File.Exists(Path)) File.Copy(Path, $"{Path}.replaced-{Guid.CreateVersion7():N}");
        return Write(SigningKey.NewSecret(), overwrite: true);
    }

    internal SigningKey Write(byte[] secret, bool overwrite)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);
        PrivateFile.Write(Path, $"{Convert.ToBase64String(secret)}\n", overwrite);
        return new SigningKey(secret);
    }

    private static byte[]? Parse(string path)
    {
        var secret = new byte[SigningKey.Length];
        var isBase64 = Convert.TryFromBase64String(File.ReadAllText(path), secret, out var length);
        return isBase64 && length == secret.Length ? secret : null;
    }
}
