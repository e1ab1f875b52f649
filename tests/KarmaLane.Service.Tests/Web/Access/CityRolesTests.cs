using CsCheck;
using KarmaLane.People.Access;
using KarmaLane.Web.Access;

namespace KarmaLane.Service.Tests.Web.Access;

public class CityRolesTests
{
    private static readonly string[] StaffGrants = ["admin", "operator", "operator:i94", "auditor:a.b", "roadside:x", "app"];
    private static readonly string[] Words = [.. StaffGrants, "Library", "admins", "operator:", "operator:a/b", "app:a:b"];

    [Theory]
    [InlineData("groups", "Library Admin", "")]
    [InlineData("groups", "operator admin", "")]
    [InlineData("groups", "operator:i94 fans", "")]
    [InlineData("groups", "operator:i94", "operator:i94")]
    [InlineData("karmalane_roles", "Library Admin", "")]
    [InlineData("karmalane_roles", "operator:i94  auditor commuter", "operator:i94,auditor")]
    [InlineData("scope", "openid operator:i94 profile", "operator:i94")]
    [InlineData("scp", "User.Read admin", "admin")]
    public void A_value_is_split_only_where_it_is_a_list(string claim, string value, string grants) =>
        Assert.Equal(grants, string.Join(',', CityRoles.Read(claim, [value])));

    [Fact]
    public void Any_words_give_roles_only_by_the_rule_of_their_claim() =>
        Gen.Int[0, Words.Length - 1].Select(index => Words[index]).Array[1, 4].Holds(words =>
        {
            string[] value = [string.Join(' ', words)];
            var grants = Array.FindAll(words, StaffGrants.Contains);

            Assert.Equal(grants, CityRoles.Read("scope", value));
            Assert.Equal(grants.Length == words.Length ? grants : [], CityRoles.Read("karmalane_roles", value));
            Assert.Equal(words.Length == 1 ? grants : [], CityRoles.Read("groups", value));
            Assert.Equal(grants, CityRoles.Read("groups", words));
        });

    [Theory]
    [InlineData("Zoë O'Neil", "Zoë O'Neil (s7)")]
    [InlineData("Ann (s1)", "Ann (s1) (s7)")]
    [InlineData(null, "s7")]
    [InlineData(" ", "s7")]
    [InlineData("Ann (s1)\n", "s7")]
    [InlineData("Ann (s1)\u2028", "s7")]
    [InlineData("Ann \u202E", "s7")]
    public void An_author_always_ends_in_the_subject(string? name, string author) =>
        Assert.Equal(author, CityRoles.Of(new Citizen("s7", name, ["admin"]), null)[0].Name);
}
