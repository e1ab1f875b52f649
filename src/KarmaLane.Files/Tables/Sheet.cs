namespace KarmaLane.Files.Tables;

/// <param name="Number">As a spreadsheet numbers it.</param>
/// <param name="Cells">Trimmed, and not all empty.</param>
internal sealed record Line(int Number, string[] Cells);

/// <summary>One place where the table may be: a workbook's sheet, or a text file split by one separator.</summary>
/// <param name="Name">Null for a text file.</param>
/// <param name="Lines">Read from the top at each enumeration.</param>
internal sealed record Sheet(string? Name, IEnumerable<Line> Lines);
