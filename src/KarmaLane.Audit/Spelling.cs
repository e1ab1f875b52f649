using System.Buffers;

namespace KarmaLane.Audit;

/// <summary>Hex and base64 have many spellings of the same bytes. Only one is read, so that no byte can change unnoticed.</summary>
internal static class Spelling
{
    private static readonly SearchValues<char> LowerHex = SearchValues.Create("0123456789abcdef");

    public static byte[]? FromHex(string text, int length) =>
        text.Length == 2 * length && !text.AsSpan().ContainsAnyExcept(LowerHex) ? Convert.FromHexString(text) : null;

    public static byte[]? FromBase64(string text)
    {
        var bytes = new byte[text.Length];
        return Convert.TryFromBase64String(text, bytes, out var length) && Convert.ToBase64String(bytes, 0, length) == text
            ? bytes[..length]
            : null;
    }
}
