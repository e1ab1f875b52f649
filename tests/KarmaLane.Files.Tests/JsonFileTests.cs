using System.Text;

namespace KarmaLane.Files.Tests;

public class JsonFileTests
{
    private const string Commented = "// Ours\r{\u00A0\"name\": \"Zürich\", /* each */ \"endowment\": 12.500000, }";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("windows-1252", false)]
    public void A_scheme_reads_as_people_save_it(string encoding, bool marked)
    {
        var draft = SchemeFile.Read(Saved.Text(Commented, encoding, marked));

        Assert.Equal(("Zürich", 12_500_000), (draft.Name, draft.Endowment?.Micro));
        Assert.Equal(
            """{"name":"Z\u00FCrich","endowment":12.500000}""",
            Encoding.UTF8.GetString(JsonFile.ToUtf8(Saved.Text(Commented, encoding, marked))));
    }

    [Theory]
    [InlineData("{\"colour\": 1}", "\"colour\" is not a known field.")]
    [InlineData("{\"timeZone\": \"Mars\"}", "\"timeZone\" must be an IANA time zone")]
    [InlineData("// One\n{\n  \"name\" 1\n}", "malformed at line 3")]
    [InlineData("null", "must be one object")]
    public void A_bad_scheme_is_explained(string json, string expected) =>
        Assert.Contains(expected, Saved.Refusal(() => SchemeFile.Read(Saved.Text(json))).Message);

    [Theory]
    [InlineData("{\n\"name\" 1}", "malformed at line 2")]
    [InlineData("\"\\ud800\"", "half of a character")]
    public void What_is_no_JSON_is_not_passed_on(string json, string expected) =>
        Assert.Contains(expected, Saved.Refusal(() => JsonFile.ToUtf8(Saved.Text(json))).Message);
}
