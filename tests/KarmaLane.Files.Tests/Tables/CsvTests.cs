using CsCheck;
using KarmaLane.Core;

namespace KarmaLane.Files.Tests.Tables;

public class CsvTests
{
    private const string Clean = "id,name,plate\n007,Zoë Müller,AB-123\n#2,\"O'Neil, Sam\",MÜ 9\n";

    private static readonly string[] Expected = ["007|Zoë Müller||AB-123", "#2|O'Neil, Sam||MÜ 9"];

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Every_usual_encoding_reads_the_same(string encoding, bool marked) =>
        Assert.Equal(Expected, Saved.Roster(Saved.Text(Clean, encoding, marked)).Rows);

    [Theory]
    [InlineData("id;name;plate\r\n007;Zoë Müller;AB-123\r\n#2;O'Neil, Sam;MÜ 9")]
    [InlineData("id\tname\tplate\r007\tZoë Müller\tAB-123\n#2\tO'Neil, Sam\tMÜ 9\r\n")]
    [InlineData("sep=:\nid:name:plate\n007:Zoë Müller:AB-123\n#2:O'Neil, Sam:MÜ 9")]
    [InlineData("| id | name | plate |\n|---|---|---|\n| 007 | Zoë Müller | AB-123 |\n| #2 | O'Neil, Sam | MÜ 9 |\n```")]
    [InlineData("id, name, plate\n=\"007\", \"Zoë Müller\" , AB-123\n#2, \"O'Neil, Sam\", MÜ 9,,\n,,\n(2 rows)")]
    [InlineData("Staff, 2027\nID,export 55\n\nLicence Plate,FULL NAME,Employee No.\nAB-123,Zoë Müller,007\n \nMÜ 9,\"O'Neil, Sam\",#2\nTotal,,2")]
    [InlineData("id,name,plate\n,,-\n007,Zoe\u0308\u00A0Mu\u0308ller\0,ＡＢ-123\nid,name,plate\n#2,\"O'Neil,\nSam\",MU\u0308 9")]
    public void Every_usual_layout_reads_the_same(string csv)
    {
        var (rows, problems, _) = Saved.Roster(Saved.Text(csv));

        Assert.Empty(problems);
        Assert.Equal(Expected, rows);
    }

    [Fact]
    public void The_encoding_is_decided_on_the_whole_file()
    {
        var csv = $"id,name\n{string.Concat(Enumerable.Repeat("1,Ann\n", 30_000))}2,Zoë";

        Assert.Equal("2|Zoë", Saved.Roster(Saved.Text(csv, "windows-1252")).Rows[^1]);
        Assert.Equal("2|Zoë", Saved.Roster(Saved.Text(csv.Replace("Ann", "語語"))).Rows[^1]);
    }

    [Fact]
    public void Text_that_would_be_garbled_is_refused_with_its_line()
    {
        var mixed = new MemoryStream([.. "id,name\n1,Zoë\n2,Jos"u8, 0xE9]);

        Assert.Contains("line 3 is not", Saved.Refusal(() => Saved.Roster(mixed)).Message);
        Assert.StartsWith(
            "Line 2 is in an encoding", Saved.Refusal(() => Saved.Roster(Saved.Text("id,name\n1,Анна", "windows-1251"))).Message);
    }

    [Theory]
    [InlineData("", "The file is empty.")]
    [InlineData("\n,,\n", "no column \"id\"")]
    [InlineData("name,plate\nAnn,X1", "no column \"id\". Row 1 looks most like its header")]
    [InlineData("staff id,member id\n1,2", "both \"staff id\" and \"member id\"")]
    [InlineData("id,notes\n1,\"open\n2,b\n", "Row 2 opens a quote")]
    [InlineData("id,notes\n1,\"open\n2,b\n3,\"c\"\n", "Row 2 opens a quote")]
    public void A_file_that_cannot_be_read_says_why(string csv, string expected) =>
        Assert.Contains(expected, Saved.Refusal(() => Saved.Roster(Saved.Text(csv))).Message);

    [Fact]
    public void A_value_pushed_past_the_last_heading_is_a_problem_in_the_row_that_a_spreadsheet_shows()
    {
        var (rows, problems, _) = Saved.Roster(Saved.Text("Title\n\nid,name,tag\n1,\"Ann\nLee\",T1\n\n2,Lee, Bo,T2"));

        Assert.Equal(["1|Ann Lee|||T1"], rows);
        Assert.Equal([(6, "D")], problems.Select(problem => (problem.Row, problem.Column)));
    }

    [Theory]
    [InlineData("id\n1", 'x', 1 << 20, "Row 2 is longer")]
    [InlineData("id\n\"", '\n', 1 << 20, "Row 2 is longer")]
    [InlineData("id,name\n1", ',', 16_384, "Row 2 has more than 16,384 columns")]
    [InlineData("id,name\n1\n", '\n', 10_000_000, "more than 10,000,000 rows")]
    public void What_never_ends_is_refused(string start, char repeated, int times, string expected)
    {
        var refusal = Saved.Refusal(() => Saved.Roster(Saved.Text(start + new string(repeated, times))));

        Assert.Equal(RefusalCode.TooLarge, refusal.Code);
        Assert.Contains(expected, refusal.Message);
    }

    [Fact]
    public void A_file_over_the_limit_is_refused_unread()
    {
        using var sparse = File.Create(Path.GetTempFileName(), 1, FileOptions.DeleteOnClose);
        sparse.SetLength(Limits.TableBytes + 1);

        Assert.Contains("larger than 256 MiB", Saved.Refusal(() => Saved.Roster(sparse)).Message);
    }

    [Fact]
    public void Any_jumble_is_read_or_refused() => Gen.OneOf(
            "id", "time", "plate", "volume", "urgency", "auction", ",", ",", ";", "\n", "\n", "\"", "=", "'",
            "7", "1e28", "%", "/", "é", "2027-03-01", " 07:00", "-99")
        .Array[0, 30].Select(string.Concat).Holds(jumble =>
        {
            Func<object>[] readers =
            [
                () => Saved.Roster(Saved.Text($"id,plate,auction,urgency\n{jumble}")),
                () => TrafficFile.Read(Saved.Text($"time,volume\n{jumble}")),
                () => PassagesFile.Read(Saved.Text($"plate,time\n{jumble}"), Saved.Rules, new(2027, 3, 1)).ToList(),
                () => Saved.Roster(Saved.Text(jumble, "windows-1252")),
            ];
            Assert.All(readers, read => Assert.True(Record.Exception(read) is null or RefusedException));
        });
}
