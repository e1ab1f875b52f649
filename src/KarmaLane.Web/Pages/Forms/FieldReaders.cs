using System.Globalization;
using System.Text.RegularExpressions;
using Calendar = KarmaLane.Core.Schemes.Calendar;

namespace KarmaLane.Web.Pages.Forms;

/// <summary>Reads what people type. Each reader gives null for a blank field, and for a bad one, whose fault it notes.</summary>
internal static partial class FieldReaders
{
    private delegate bool Parser<T>(string text, out T value);

    public static Karma? Amount(this Form form, string name) => form.Decimal(
        name,
        form.L["Enter an amount with at most six decimals, such as 12.5 or 12,5."],
        (string text, out Karma karma) => Karma.TryParse(text, out karma));

    public static double? Number(this Form form, string name) => form.Decimal(
        name, "Enter a number, such as 1.5 or 1,5.", (string text, out double value) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value));

    /// <summary>Writes a number for a field, so that <see cref="Number"/> takes it back.</summary>
    public static string Exact(this double number) =>
        number.ToString(CultureInfo.InvariantCulture) is var text && Ambiguous().IsMatch(text) ? $"{text}0" : text;

    public static Urgency? Urgency(this Form form, string name) =>
        form.Read<Urgency>(name, form.L["Choose how much it matters."], Core.Pacing.Urgency.TryParse);

    public static int? Count(this Form form, string name) => form.Read(name, "Enter a whole number, such as 1200.", (string text, out int count) =>
        int.TryParse(Thousands().IsMatch(text) ? string.Concat(text.Where(char.IsAsciiDigit)) : text, NumberStyles.None, CultureInfo.InvariantCulture, out count));

    public static LocalDate? Date(this Form form, string name) =>
        form.Read<LocalDate>(name, form.L["Enter a date as year, month and day, such as 2027-03-01."], Calendar.TryParseDate);

    public static LocalTime? Time(this Form form, string name) => form.Read(name, "Enter a time such as 07:30.", (string text, out LocalTime time) =>
    {
        var valid = TimeOnly.TryParseExact(text, ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var read);
        time = LocalTime.FromTimeOnly(read);
        return valid;
    });

    public static T? Word<T>(this Form form, string name)
        where T : struct, Enum => form.Read<T>(name, form.L["Choose one of these."], Words.TryParse);

    /// <summary>The id that the page drew for whatever this form makes, so that sending it twice makes one.</summary>
    public static Guid Once(this Form form) =>
        Guid.TryParse(form["once"], out var id) ? id : throw new RefusedException(Refusal.Invalid("once", "is missing from the form"));

    private static T? Decimal<T>(this Form form, string name, string expected, Parser<T> parse)
        where T : struct
    {
        // A thousand is 1,000 to some and 1.000 to others, and a page's language does not say which its reader is used to.
        if (form[name] is { } typed && Ambiguous().IsMatch(typed))
        {
            var (whole, shortened) = (typed.Remove(typed.Length - 4, 1), typed.TrimEnd('0').TrimEnd('.', ','));
            var fraction = shortened == typed ? $"{typed}0" : shortened;
            form.Fault(name, form.L["This could mean two things. Write {0} or {1}.", whole, fraction]);
            return null;
        }

        return form.Read(name, expected, (string text, out T value) => parse(text.Replace(',', '.').Replace('−', '-'), out value));
    }

    private static T? Read<T>(this Form form, string name, string expected, Parser<T> parse)
        where T : struct
    {
        if (form[name] is not { } text) return null;
        if (parse(text, out var value)) return value;
        form.Fault(name, expected);
        return null;
    }

    [GeneratedRegex(@"^[1-9][0-9]{0,2}([., ])[0-9]{3}(\1[0-9]{3})*\z")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Ambiguous();
}
