using System.Text;
using ExcelDataReader;
using KarmaLane.Core;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>The visible sheets of an xlsx file, with each cell as text.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly IExcelDataReader _reader;

    // ExcelDataReader asks for Windows-1252 even where it has no use for it.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private Workbook(IExcelDataReader reader) => _reader = reader;

    /// <summary>Null if the file is no workbook.</summary>
    public static Workbook? Open(Stream file)
    {
        var signature = new byte[4];
        file.Position = 0;
        file.ReadAtLeast(signature, signature.Length, throwOnEndOfStream: false);
        if (signature is [0xD0, 0xCF, 0x11, 0xE0])
        {
            throw Refuse.Invalid("The file is an old .xls workbook, or has a password. Save it as .xlsx with no password, or as CSV.");
        }

        return signature is not [(byte)'P', (byte)'K', 3, 4] ? null : Guarded(() =>
        {
            WorkbookSize.Check(file);
            file.Position = 0;
            return new Workbook(ExcelReaderFactory.CreateOpenXmlReader(file, new() { LeaveOpen = true, SinglePassMode = true }));
        });
    }

    public IReadOnlyList<Sheet> Sheets() => Guarded(() =>
    {
        if (_reader.ResultsCount > TableLimits.Sheets) throw Refuse.TooLarge($"The workbook has more than {TableLimits.Sheets} sheets.");

        var sheets = new List<Sheet>();
        for (var index = 0; index < _reader.ResultsCount; index++, _reader.NextResult())
        {
            if (_reader.VisibleState is not ("hidden" or "veryhidden")) sheets.Add(new Sheet(_reader.Name, Lines(index)));
        }

        return sheets;
    });

    public void Dispose() => _reader.Dispose();

    /// <summary>Damage comes out of the zip, XML and workbook readers as many kinds of exception.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (RefusedException or OutOfMemoryException))
        {
            throw Refuse.Invalid("The file is damaged, or is not an .xlsx workbook. Open it in a spreadsheet, and save it as .xlsx or CSV.");
        }
    }

    private IEnumerable<Line> Lines(int sheet)
    {
        const int RowsInASheet = 1 << 20;
        _reader.Reset();
        for (var passed = 0; passed < sheet; passed++) Guarded(_reader.NextResult);

        var readRow = ReadRow;
        for (var row = 1; Guarded(readRow) is { } cells; row++)
        {
            if (row > RowsInASheet) throw Refuse.TooLarge($"A sheet has more than {RowsInASheet:N0} rows. Save the table as CSV.");
            if (cells.Length > 0) yield return new Line(row, cells);
        }
    }

    /// <summary>The cells up to the last one filled, or null at the end of the sheet.</summary>
    private string[]? ReadRow()
    {
        if (!_reader.Read()) return null;

        // One stray cell far to the right widens every row, so what lies there is not looked at.
        var width = Math.Min(_reader.FieldCount, TableLimits.SheetColumnsRead);
        while (width > 0 && CellText.Of(_reader, width - 1).Length == 0) width--;

        var cells = new string[width];
        for (var column = 0; column < width; column++) cells[column] = CellText.Of(_reader, column);
        return cells;
    }
}
