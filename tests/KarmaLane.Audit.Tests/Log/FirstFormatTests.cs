using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using KarmaLane.Audit.Tests.City;

namespace KarmaLane.Audit.Tests.Log;

public partial class FirstFormatTests
{
    [Fact]
    public void A_scheme_that_uses_nothing_newer_logs_the_bytes_of_release_1()
    {
        var entries = from log in new[] { Stories.Eventful().Log, Stories.OneSeason().Log }
                      from index in Enumerable.Range(0, log.Count)
                      select SaltedHash().Replace(Encoding.UTF8.GetString(log[index].Stored.Body), "");

        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', entries)));

        Assert.Equal("49134df5abd849e86a87b21cd75481ebd4505087ba5f7f5988ff92bdfa973d13", Convert.ToHexStringLower(digest));
    }

    [GeneratedRegex("(?<=\"(linesRoot|noteHash)\":\")[0-9a-f]+")]
    private static partial Regex SaltedHash();
}
