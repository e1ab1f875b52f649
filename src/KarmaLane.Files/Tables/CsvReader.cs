using System.Runtime.InteropServices;
using System.Text;
using KarmaLane.Core;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>
/// Splits CSV as RFC 4180 does, and also as people type it: with spaces around quotes, and any mix of line ends.
/// A stray quote is refused where it would swallow the rows after it.
/// </summary>
internal sealed class CsvReader(TextReader text, char separator)
{
    private const int End = -1;

    private readonly List<char> _cell = [];
    private int _rowLength, _row;
    private int _next = text.Read();

    public static IReadOnlyList<Sheet> Sheets(Stream file, Encoding encoding)
    {
        using var reader = TextEncoding.Open(file, encoding);
        var start = new char[8];
        var opening = new string(start, 0, reader.ReadBlock(start)).TrimStart('"').ToUpperInvariant();
        var separators = opening is ['S', 'E', 'P', '=', var declared, ..] ? $"{declared}" : ",;\t|";
        return [.. separators.Select(separator => new Sheet(null, Lines(file, encoding, separator)))];
    }

    private static IEnumerable<Line> Lines(Stream file, Encoding encoding, char separator)
    {
        using var text = TextEncoding.Open(file, encoding);
        var (reader, cells) = (new CsvReader(text, separator), new List<string>());
        while (reader.ReadRow(cells))
        {
            if (cells.Exists(cell => cell.Length > 0)) yield return new Line(reader._row, [.. cells]);
        }
    }

    private bool ReadRow(List<string> cells)
    {
        if (_next == End) return false;
        if (++_row > TableLimits.Rows) throw Refuse.TooLarge($"The file has more than {TableLimits.Rows:N0} rows. Split it.");

        _rowLength = 0;
        cells.Clear();
        do
        {
            if (cells.Count == TableLimits.Columns) throw Refuse.TooLarge($"Row {_row} has more than {TableLimits.Columns:N0} columns.");
            cells.Add(ReadCell());
        }
        while (Skip(separator));

        Skip('\r');
        Skip('\n');
        return true;
    }

    private string ReadCell()
    {
        _cell.Clear();
        while (_next is ' ' or '\u00A0' && _next != separator) Take();
        var spansLines = Skip('"') && ReadQuoted();
        while (_next != separator && _next is not ('\r' or '\n' or End))
        {
            if (spansLines && _next != ' ') throw UnclosedQuote();
            _cell.Add(Take());
        }

        return Typed.Trim(CollectionsMarshal.AsSpan(_cell)).ToString();
    }

    /// <summary>Reads past the closing quote, and says whether a line ended on the way.</summary>
    private bool ReadQuoted()
    {
        while (!Skip('"') || _next == '"')
        {
            if (_next == End) throw UnclosedQuote();
            _cell.Add(Take());
        }

        return CollectionsMarshal.AsSpan(_cell).ContainsAny('\r', '\n');
    }

    private bool Skip(char character)
    {
        if (_next != character) return false;
        Take();
        return true;
    }

    private char Take()
    {
        if (++_rowLength > TableLimits.RowCharacters)
        {
            throw Refuse.TooLarge(
                $"Row {_row} is longer than {TableLimits.RowCharacters:N0} characters. Look there for a quote (\") that is never closed.");
        }

        var taken = (char)_next;
        _next = text.Read();
        return taken;
    }

    private RefusedException UnclosedQuote() => Refuse.Invalid($"Row {_row} opens a quote (\") and does not close it. Close or remove it.");
}
