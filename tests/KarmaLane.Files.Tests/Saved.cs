using System.IO.Compression;
using System.Text;
using KarmaLane.Core;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Files.Tests;

/// <summary>Files to read, and a scheme to read them for.</summary>
internal static class Saved
{
    public static SchemeRules Rules { get; } = new SchemeDraft
    {
        TimeZone = DateTimeZoneProviders.Tzdb["America/Chicago"],
        Auctions = [new("am7", "Early", Capacity: 1), new("am8", "Late", Capacity: 1), new("am9", "Late", Capacity: 1)],
    }.ToRules("test", Instant.FromUtc(2027, 1, 1, 0, 0)).Value;

    public static MemoryStream Text(string text, string encoding = "utf-8", bool marked = false)
    {
        var chosen = CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        return new([.. marked ? chosen.GetPreamble() : [], .. chosen.GetBytes(text)]);
    }

    public static Refusal Refusal(Func<object> read) => Assert.Throws<RefusedException>(read).Refusal;

    /// <summary>Each good row on one line, with the problems and warnings.</summary>
    public static (string[] Rows, RowProblem[] Problems, string[] Warnings) Roster(Stream file)
    {
        using var roster = RosterFile.Open(file, Rules);
        return ([.. roster.Rows.Select(Line)], [.. roster.Problems], [.. roster.Warnings]);

        static string Line(RosterRow row) =>
            $"{row.Id}|{row.Name}|{row.Email}|{string.Join('+', row.Plates ?? [])}|{row.Tag}|{row.Trip?.Auction}|{row.Trip?.Urgency.Value}"
                .TrimEnd('|');
    }

    public static string Cell(string text) => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";

    /// <param name="style">1 is 000, 2 is a percentage, 3 a date with a time, and 4 a time.</param>
    public static string Number(string digits, int style = 0) => $"<c s=\"{style}\"><v>{digits}</v></c>";

    public static string Row(params string[] cells) => $"<row>{string.Concat(cells)}</row>";

    /// <summary>An xlsx file spelled out, for cells that no writing library would make. A sheet named "Hidden" is.</summary>
    public static MemoryStream Workbook(params (string Name, string Rows)[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var file = new MemoryStream();
        using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Links}\"><sheets>{Each((at, name) =>
            $"<sheet name=\"{name}\" sheetId=\"{at + 1}\" r:id=\"r{at}\" state=\"{(name == "Hidden" ? "hidden" : "visible")}\"/>")}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
            {Each((at, _) => $"<Relationship Id=\"r{at}\" Type=\"{Links}/worksheet\" Target=\"worksheets/sheet{at}.xml\"/>")}
            <Relationship Id="styles" Type="{Links}/styles" Target="styles.xml"/></Relationships>
            """);
        Add("xl/styles.xml", $"""
            <styleSheet {Main}><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="22"/><xf numFmtId="21"/></cellXfs></styleSheet>
            """);
        foreach (var (at, sheet) in sheets.Index())
        {
            Add($"xl/worksheets/sheet{at}.xml", $"<worksheet {Main}><sheetData>{sheet.Rows}</sheetData></worksheet>");
        }

        return file;

        string Each(Func<int, string, string> element) => string.Concat(sheets.Select((sheet, at) => element(at, sheet.Name)));

        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }
    }
}
