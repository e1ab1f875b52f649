namespace KarmaLane.Cli.Client;

internal static class QueryString
{
    /// <summary>The path with one more parameter, unless there is no value.</summary>
    public static string With(this string path, string name, string? value) =>
        value is null ? path : $"{path}{(path.Contains('?') ? '&' : '?')}{name}={Uri.EscapeDataString(value)}";
}
