using System.Globalization;
using CsCheck;
using KarmaLane.Core;
using KarmaLane.People.Languages;
using KarmaLane.Web.Pages.Forms;
using Microsoft.AspNetCore.Http;

namespace KarmaLane.Browser.Tests;

public sealed class TypedTests
{
    private static readonly Gen<Language> AnyLanguage = Gen.Int[0, Language.All.Count - 1].Select(each => Language.All[each]);

    [Theory]
    [InlineData("2,5", 2_500_000L)]
    [InlineData("12,5", 12_500_000L)]
    [InlineData(" 12.5 ", 12_500_000L)]
    [InlineData("0,125", 125_000L)]
    [InlineData("−3", -3_000_000L)]
    [InlineData("1,000", null)]
    [InlineData("1.000", null)]
    [InlineData("1.000,5", null)]
    [InlineData("1,000.5", null)]
    [InlineData("0.0000001", null)]
    [InlineData("lots", null)]
    public void An_amount_takes_a_decimal_comma_and_is_never_guessed(string typed, long? micro)
    {
        var form = With(typed);
        Assert.Equal((micro, micro is not null), (form.Amount("field")?.Micro, form.IsValid));
    }

    [Fact]
    public void An_amount_shown_in_a_field_reads_back_the_same_in_every_language() =>
        Gen.Select(Gen.Long[-1_000_000, 1_000_000], Gen.Int[0, 6], AnyLanguage).Holds(each =>
        {
            var (karma, language) = (new Karma(each.Item1 * (long)Math.Pow(10, each.Item2)), each.Item3);
            Assert.Equal(karma, With(language.Write(karma, "exact"), language).Amount("field"));
        });

    [Fact]
    public void A_comma_or_a_point_marks_decimals_unless_it_could_mark_thousands() =>
        Gen.Select(Gen.Int[0, 1_500], Gen.Char[",."], Gen.String[Gen.Char["0059"], 1, 6], AnyLanguage).Holds(each =>
        {
            var (whole, mark, decimals, language) = each;
            var form = With($"{whole}{mark}{decimals}", language);
            var micro = long.Parse($"{whole}{decimals.PadRight(6, '0')}", CultureInfo.InvariantCulture);
            var couldBeThousands = whole is > 0 and < 1_000 && decimals.Length == 3;
            Assert.Equal(couldBeThousands ? null : micro, form.Amount("field")?.Micro);
            Assert.Equal(couldBeThousands, !form.IsValid);
        });

    [Theory]
    [InlineData("1.000", "1000", "1")]
    [InlineData("10,500", "10500", "10,5")]
    [InlineData("12.125", "12125", "12.1250")]
    public void An_ambiguous_amount_is_answered_with_a_way_to_write_each_meaning(string typed, string large, string small)
    {
        var form = With(typed);
        form.Amount("field");
        Assert.Equal($"This could mean two things. Write {large} or {small}.", form.Faults["field"]);
        Assert.Equal(With(large).Amount("field")!.Value, With(small).Amount("field")!.Value * 1_000);
    }

    [Theory]
    [InlineData("1.200", 1_200)]
    [InlineData("1,200", 1_200)]
    [InlineData("2,5", null)]
    [InlineData("1.200,000", null)]
    public void A_count_has_no_decimals(string typed, int? count) => Assert.Equal(count, With(typed).Count("field"));

    [Fact]
    public void A_number_shown_in_a_field_reads_back_the_same() => Assert.Equal(1.125, With(1.125.Exact()).Number("field"));

    [Fact]
    public void Any_text_gives_a_value_or_a_fault() => Gen.String[Gen.Char["0123456789,.-+e: −\0x"], 1, 12].Where(text => text.Trim() != "").Holds(text =>
    {
        foreach (var read in (Func<Form, object?>[])[form => form.Amount("field"), form => form.Count("field"), form => form.Time("field"), form => form.Date("field")])
        {
            var form = With(text);
            Assert.Equal(read(form) is not null, form.IsValid);
        }
    });

    private static Form With(string typed, Language? language = null) =>
        new(new FormCollection(new() { ["field"] = typed }), language ?? Language.English);
}
