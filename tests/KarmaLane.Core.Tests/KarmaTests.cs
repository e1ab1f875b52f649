using CsCheck;

namespace KarmaLane.Core.Tests;

public class KarmaTests
{
    [Theory]
    [InlineData("12.5", 12_500_000)]
    [InlineData("0.000001", 1)]
    [InlineData("-3", -3_000_000)]
    [InlineData("+.5", 500_000)]
    [InlineData("1e-6", 1)]
    [InlineData("1.5E2", 150_000_000)]
    [InlineData("9223372036854.775807", long.MaxValue)]
    public void An_amount_is_read_exactly(string text, long micro)
    {
        Assert.True(Karma.TryParse(text, out var karma));
        Assert.Equal(micro, karma.Micro);
    }

    [Theory]
    [InlineData("")]
    [InlineData("ten")]
    [InlineData("NaN")]
    [InlineData("1,5")]
    [InlineData("1,000")]
    [InlineData("12\0")]
    [InlineData("0.0000001")]
    [InlineData("1e-7")]
    [InlineData("1e-400")]
    [InlineData("1e400")]
    [InlineData("1.00000000000000000000000000000001")]
    [InlineData("9223372036854.775808")]
    public void What_is_no_exact_amount_is_refused(string text) => Assert.False(Karma.TryParse(text, out _));

    [Theory]
    [InlineData(0, "0.000000", "0")]
    [InlineData(-1, "-0.000001", "-0.000001")]
    [InlineData(21_400_000, "21.400000", "21.4")]
    [InlineData(1_234_567_891, "1234.567891", "1,234.57")]
    [InlineData(long.MinValue, "-9223372036854.775808", "-9,223,372,036,854.78")]
    public void An_amount_is_written_in_full_or_short(long micro, string full, string brief) =>
        Assert.Equal((full, brief), (new Karma(micro).ToString(), new Karma(micro).ToShortString()));

    [Fact]
    public void Every_amount_reads_back_as_written() => Gen.Long[-long.MaxValue, long.MaxValue].Holds(micro =>
        Assert.True(Karma.TryParse(new Karma(micro).ToString(), out var read) && read.Micro == micro));

    [Theory]
    [InlineData(0.3 / 0.04, 7_500_000)]
    [InlineData(2.0 / 3, 666_666)]
    [InlineData(1e300, long.MaxValue)]
    public void A_real_number_rounds_down(double value, long micro) => Assert.Equal(micro, Karma.RoundDown(value).Micro);

    [Fact]
    public void Arithmetic_that_would_overflow_throws()
    {
        Karma most = new(long.MaxValue), least = new(long.MinValue), one = new(1);

        Assert.Throws<OverflowException>(() => most + one);
        Assert.Throws<OverflowException>(() => least - one);
        Assert.Throws<OverflowException>(() => most * 2);
        Assert.Throws<OverflowException>(() => -least);
        Assert.Throws<OverflowException>(() => Karma.FromWhole(long.MaxValue / 1000));
    }
}
