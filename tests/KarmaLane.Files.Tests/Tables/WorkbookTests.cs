using System.IO.Compression;
using CsCheck;
using KarmaLane.Core;
using MiniExcelLibs;
using NodaTime;
using static KarmaLane.Files.Tests.Saved;

namespace KarmaLane.Files.Tests.Tables;

public class WorkbookTests
{
    private static readonly string OneCommuter = Row(Cell("id")) + Row(Cell("1"));

    [Fact]
    public void A_workbook_from_another_library_reads()
    {
        var file = new MemoryStream();
        file.SaveAs(new[] { new { Id = "007", Name = "Zoë", Tag = 900123456789L, Auction = "am7", Urgency = 0.35 } });

        Assert.Equal(["007|Zoë|||900123456789|am7|0.35"], Roster(file).Rows);
    }

    [Fact]
    public void Numbers_read_as_the_sheet_shows_them()
    {
        var (rows, problems, _) = Roster(Workbook(("Staff",
            Row(Cell("Our staff")) + Row() + Row(Cell("ID"), Cell("Auction"), Cell("Urgency"))
            + Row(Number("7", style: 1), Cell("am7"), Number("0.57999999999999996", style: 2))
            + Row(Number("123456789012345"))
            + Row(Number("1234567890123456789"))
            + Row(Number("9"), "<c t=\"e\"><v>#N/A</v></c>"))));

        Assert.Equal(["007|||||am7|0.58", "123456789012345"], rows);
        Assert.Equal([(6, "ID"), (7, "Auction")], problems.Select(problem => (problem.Row, problem.Column)));
    }

    [Fact]
    public void Date_and_time_cells_read_to_the_second()
    {
        var file = Workbook(("Day", Row(Cell("time"), Cell("plate"))
            + Row(Number("46447.29166666", style: 3), Cell("A1")) + Row(Number("0.3125", style: 4), Cell("B2"))));

        Assert.Equal(
            [Instant.FromUtc(2027, 3, 1, 13, 0), Instant.FromUtc(2027, 3, 1, 13, 30)],
            PassagesFile.Read(file, Rules, new(2027, 3, 1)).Select(passage => passage.At));
    }

    [Fact]
    public void The_table_is_found_among_the_visible_sheets_and_a_second_one_is_named()
    {
        var (rows, _, warnings) = Roster(Workbook(
            ("Notes", Row(Cell("Read me"))), ("Hidden", Row(Cell("id"), Cell("name")) + Row(Cell("old"))), ("Blank", ""),
            ("North", OneCommuter), ("South", Row(Cell("id")) + Row(Cell("2")))));

        Assert.Equal(["1"], rows);
        Assert.Equal(["The sheets \"North\" and \"South\" both hold such a table. Only \"North\" was read."], warnings);
    }

    [Fact]
    public void Passages_on_two_sheets_are_refused()
    {
        var sheet = Row(Cell("time"), Cell("plate")) + Row(Cell("07:00"), Cell("A1"));

        Assert.Contains(
            "both hold", Refusal(() => PassagesFile.Read(Workbook(("A", sheet), ("B", sheet)), Rules, new(2027, 3, 1)).ToList()).Message);
    }

    [Theory]
    [InlineData(0, "The workbook unpacks to more than 16 MiB")]
    [InlineData(1 << 20, "A row of the workbook unpacks")]
    public void A_workbook_that_unpacks_far_beyond_its_size_is_refused(int padding, string expected)
    {
        var file = Workbook(("Staff", OneCommuter + Row(Cell(new string('x', 34 << 20)))));
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        using (var entry = zip.CreateEntry("padding", CompressionLevel.NoCompression).Open())
        {
            entry.Write(new byte[padding]);
        }

        var refusal = Refusal(() => Roster(file));

        Assert.Equal(RefusalCode.TooLarge, refusal.Code);
        Assert.StartsWith(expected, refusal.Message);
    }

    [Fact]
    public void A_row_number_past_the_end_of_any_sheet_is_refused() => Assert.Equal(
        RefusalCode.TooLarge, Refusal(() => Roster(Workbook(("Staff", $"{OneCommuter}<row r=\"2000000\">{Cell("2")}</row>")))).Code);

    [Fact]
    public void An_old_workbook_is_named_as_such() =>
        Assert.Contains(".xls workbook", Refusal(() => Roster(new MemoryStream([0xD0, 0xCF, 0x11, 0xE0, 0xA1]))).Message);

    [Fact]
    public void A_damaged_workbook_is_read_or_refused()
    {
        var whole = Workbook(("Staff", OneCommuter)).ToArray();
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte).Holds(damage =>
        {
            byte[] damaged = [.. whole];
            damaged[damage.Item1] = damage.Item2;
            Assert.True(Record.Exception(() => Roster(new MemoryStream(damaged))) is null or RefusedException);
        });
    }
}
