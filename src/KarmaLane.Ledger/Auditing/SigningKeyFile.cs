using KarmaLane.Audit.Signing;
using KarmaLane.Core;
using KarmaLane.Ledger.Storage;

namespace KarmaLane.Ledger.Auditing;

/// <summary>The Ed25519 secret, as one line of base64 that only its owner can read.</summary>
public sealed class SigningKeyFile(string dataFolder)
{
    public const string Name = "signing.key";

    public string Path { get; } = System.IO.Path.Combine(System.IO.Path.GetFullPath(dataFolder), Name);

    internal SigningKey? Read() => ReadSecret() is { } secret ? new SigningKey(secret) : null;

    internal byte[]? ReadSecret()
    {
        if (!File.Exists(Path)) return null;
        var secret = new byte[SigningKey.Length];
        return Convert.TryFromBase64String(File.ReadAllText(Path), secret, out var length) && length == secret.Length ? secret : throw Unusable("damaged");
    }

    /// <summary>The key, if it is the secret half of that public one.</summary>
    internal SigningKey? ReadMatching(ReadOnlySpan<byte> publicKey) => Read() is { } key && publicKey.SequenceEqual(key.PublicKey) ? key : null;

    internal RefusedException Unusable(string state) => new(new Refusal(
        RefusalCode.Unavailable,
        $"The signing key {Path} is {state}. Copy it from another node or a backup. If it is lost, run: karmalane signing-key replace"));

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
}
