using KarmaLane.Core;

namespace KarmaLane.Files.Tables;

/// <summary>The stated limits on a table, beside <see cref="Limits.TableBytes"/>.</summary>
internal static class TableLimits
{
    public const int Rows = 10_000_000;
    public const int Columns = 16_384;
    public const int RowCharacters = 1 << 20;
    public const int RowsAboveHeader = 50;
    public const int Sheets = 256;
    public const int SheetColumnsRead = 512;
    public const int UnpackedRatio = 100;
    public const int UnpackedBytes = 1 << 30;

    /// <summary>A workbook's shared strings and styles, which are held in memory whole.</summary>
    public const int HeldPartBytes = 192 << 20;
}
