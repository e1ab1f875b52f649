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
    }

    [Theory]
    [InlineData("{'FirstDay':'1 March 2027','CUTOFF':' 5 am '}", "{'firstDay':'2027-03-01','cutoff':'05:00'}")]
    [InlineData("{'holidays':['25/12/2027','12/26/2027','01.03.2028','2028/5/5','06/06/2028']}", "{'holidays':['2027-12-25','2027-12-26','2028-03-01','2028-05-05','2028-06-06']}")]
    [InlineData("{'clock':' Manual '}", "{'clock':'manual'}")]
    [InlineData("{'serviceDays':['Monday','TUES','wed']}", "{'serviceDays':['mon','tue','wed']}")]
    [InlineData("{'auctions':[{'from':'11:30 PM','to':'24:00','capacity':'1100','timeSaving':'2.5'}]}", "{'auctions':[{'from':'23:30','to':'00:00','capacity':1100,'timeSaving':2.5}]}")]
    [InlineData("{'auctions':[{'capacity':1100.0},null]}", "{'auctions':[{'capacity':1100},null]}")]
    [InlineData("{'endowment':9999999999.000001,'id':'pilot','warnings':[]}", "{'endowment':'9999999999.000001'}")]
    [InlineData("{'redistribution':{'to':'everyone','ceiling':null}}", "{'redistribution':{'to':'everyone','ceiling':null}}")]
    [InlineData("{'redistribution':{'to':'everyone'}}", "{'redistribution':{'to':'everyone'}}")]
    public void A_scheme_as_people_type_it_is_sent_in_the_spelling_of_the_API(string typed, string sent) =>
        Assert.Equal(sent.Replace('\'', '"'), Encoding.UTF8.GetString(SchemeFile.ToRequest(Saved.Text(typed.Replace('\'', '"')))));

    [Theory]
    [InlineData("{'firstDay':'01/03/2027'}", "firstDay")]
    [InlineData("{'holidays':['27-03-01']}", "holidays[0]")]
    [InlineData("{'cutoff':'0.30'}", "cutoff")]
    [InlineData("{'cutoff':'05:00Z'}", "cutoff")]
    [InlineData("{'serviceDays':['monsoon']}", "serviceDays[0]")]
    [InlineData("{'auctions':[{'capacity':1.000}]}", "auctions[0].capacity")]
    [InlineData("{'auctions':[{'capacity':'1,100'}]}", "auctions[0].capacity")]
    [InlineData("{'auctions':[{'timeSaving':'NaN'}]}", "auctions[0].timeSaving")]
    [InlineData("{'name':'a','Name':'b'}", "Name")]
    public void A_value_with_no_one_meaning_is_refused_by_name(string typed, string field) =>
        Assert.Equal(field, Saved.Refusal(() => SchemeFile.Read(Saved.Text(typed.Replace('\'', '"')))).Field);

    [Theory]
    [InlineData("{\"colour\": 1}", "\"colour\" is not a known field.")]
    [InlineData("{\"timeZone\": \"Mars\"}", "\"timeZone\" must be an IANA time zone")]
    [InlineData("// One\n{\n  \"name\" 1\n}", "malformed at line 3")]
    [InlineData("{\"name\": \"\\ud800\"}", "\"name\"")]
    [InlineData("{\"cutoff\": \"\\ud800\"}", "\"cutoff\"")]
    [InlineData("null", "must be one object")]
    public void A_bad_scheme_is_explained(string json, string expected) =>
        Assert.Contains(expected, Saved.Refusal(() => SchemeFile.Read(Saved.Text(json))).Message);
}
