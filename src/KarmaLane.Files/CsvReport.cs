using System.Buffers;
using System.Globalization;
using System.Text;
using KarmaLane.Core;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using KarmaLane.Files.Tables;
using NodaTime;
using NodaTime.Text;

namespace KarmaLane.Files;

/// <summary>RFC 4180 CSV that is safe to open in a spreadsheet.</summary>
public static class CsvReport
{
    private const int ChunkCharacters = 16 << 10;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"\r\n");

    /// <summary>Writes only asynchronously. A list of strings, such as a commuter's plates, shares one cell.</summary>
    public static async Task Write(Stream output, IReadOnlyList<string> header, IAsyncEnumerable<object?[]> rows, CancellationToken cancellation)
    {
        var chunk = new StringBuilder();
        Append(chunk, header);
        await foreach (var row in rows.WithCancellation(cancellation))
        {
            Append(chunk, row);
            if (chunk.Length >= ChunkCharacters) await Send();
        }

        await Send();
        await output.FlushAsync(cancellation);

        async Task Send()
        {
            await output.WriteAsync(Encoding.UTF8.GetBytes(chunk.ToString()), cancellation);
            chunk.Clear();
        }
    }

    private static void Append(StringBuilder chunk, IEnumerable<object?> row) => chunk.AppendJoin(',', row.Select(Cell)).Append("\r\n");

    private static string Cell(object? value) => value switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        Karma karma => karma.ToString(),
        Urgency urgency => Cell(urgency.Value),
        LocalDate date => date.ToIso(),
        Instant instant => InstantPattern.ExtendedIso.Format(instant),
        short or int or long or float or double or decimal => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        IEnumerable<string> list => Cell(string.Join("; ", list)),
        _ => Quoted(Formulas.Defuse(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
    };

    private static string Quoted(string text) => text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
