using CsCheck;
using KarmaLane.Core;
using KarmaLane.People.Languages;
using KarmaLane.Web.Pages.Forms;
using KarmaLane.Web.Pages.Rendering;
using Microsoft.AspNetCore.Http;

namespace KarmaLane.Browser.Tests;

public sealed class TypedTests
{
    [Theory]
    [InlineData("12,5", 12_500_000L)]
    [InlineData(" 12.5 ", 12_500_000L)]
    [InlineData("0,125", 125_000L)]
    [InlineData("−3", -3_000_000L)]
    [InlineData("1,000", null)]
    [InlineData("1,000.5", null)]
    [InlineData("0.0000001", null)]
    [InlineData("lots", null)]
    public void An_amount_takes_a_decimal_comma_and_is_never_guessed(string typed, long? micro)
    {
        var form = With(typed);
        Assert.Equal((micro, micro is not null), (form.Amount("field")?.Micro, form.IsValid));
    }

    [Fact]
    public void An_amount_shown_in_a_field_reads_back_the_same() =>
        Gen.Long[-1_000_000_000_000, 1_000_000_000_000].Holds(micro => Assert.Equal(micro, With(new Karma(micro).Exact()).Amount("field")?.Micro));

    [Fact]
    public void Any_text_gives_a_value_or_a_fault() => Gen.String[Gen.Char["0123456789,.-+e: −\0x"], 1, 12].Where(text => text.Trim() != "").Holds(text =>
    {
        foreach (var read in (Func<Form, object?>[])[form => form.Amount("field"), form => form.Count("field"), form => form.Time("field"), form => form.Date("field")])
        {
            var form = With(text);
            Assert.Equal(read(form) is not null, form.IsValid);
        }
    });

    private static Form With(string typed) => new(new FormCollection(new() { ["field"] = typed }), Language.English);
}
