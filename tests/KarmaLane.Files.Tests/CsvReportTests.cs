using System.Text;
using CsCheck;
using KarmaLane.Core;
using KarmaLane.Core.Roster;
using NodaTime;

namespace KarmaLane.Files.Tests;

public class CsvReportTests
{
    [Fact]
    public async Task Values_are_written_plainly_with_no_mark_and_no_synchronous_write() => Assert.Equal(
        "a,b\r\n-1.500000,-3,0.25,true,2027-03-01,,Zoë,\"A1; B2\"\r\n",
        await Write(["a", "b"], [new Karma(-1_500_000), -3, 0.25, true, new LocalDate(2027, 3, 1), null, "Zoë", new[] { "A1", "B2" }]));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("a;=1", "\"a;'=1\"")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData("O'Neil-Lee", "O'Neil-Lee")]
    public async Task Text_stays_text_in_a_spreadsheet(string text, string expected) =>
        Assert.Equal($"name\r\n{expected}\r\n", await Write(["name"], [text]));

    [Fact]
    public void A_roster_reads_back_as_it_was_written()
    {
        var text = Gen.OneOf("a", "é", "語", "0", "7", "=", "-", "---", "+", "@", "'", "\"", ",", ";", "|", " ", "#", "id", "Total")
            .Array[1, 5].Select(parts => string.Concat(parts).Trim()).Where(each => Details.FaultInId(each) is null);

        Gen.Select(text, text).Array[1, 4].Holds(
            commuters =>
            {
                object?[][] rows = [.. commuters.Select(each => new object?[] { each.Item1, each.Item2, new[] { "-A 1", "B2" }, Karma.Zero })];
                var csv = Write(["id", "name", "plates", "balance"], rows).GetAwaiter().GetResult();

                Assert.Equal(commuters.Select(each => $"{each.Item1}|{each.Item2}||-A 1+B2"), Saved.Roster(Saved.Text(csv)).Rows);
            },
            count: 500);
    }

    private static async Task<string> Write(string[] header, params object?[][] rows)
    {
        var response = new AsynchronousStream();
        await CsvReport.Write(response, header, rows.ToAsyncEnumerable(), default);
        return Encoding.UTF8.GetString(response.ToArray());
    }

    /// <summary>Like a web response.</summary>
    private sealed class AsynchronousStream : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            base.Write(buffer.ToArray(), 0, buffer.Length);
            return ValueTask.CompletedTask;
        }
    }
}
