namespace KarmaLane.Cli.Embedded;

/// <summary>Which system this is, in the words of /etc/os-release.</summary>
/// <param name="Like">The systems that it derives from, separated by spaces.</param>
internal sealed record OsRelease(string Id, string Version, string Like)
{
    private const string FilePath = "/etc/os-release";

    public static OsRelease Current { get; } =
        OperatingSystem.IsMacOS() ? new("macos", "", "") : Parse(File.Exists(FilePath) ? File.ReadAllLines(FilePath) : []);

    public static OsRelease Parse(string[] lines)
    {
        return new(Field("ID"), Field("VERSION_ID"), Field("ID_LIKE"));

        string Field(string name) => lines
            .Where(line => line.StartsWith($"{name}=", StringComparison.Ordinal))
            .Select(line => line[(name.Length + 1)..].Trim('"', '\''))
            .LastOrDefault("");
    }

    public bool IsLike(string system) => Id == system || Like.Split(' ').Contains(system);
}
