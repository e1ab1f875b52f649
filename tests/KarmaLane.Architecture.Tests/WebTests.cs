using System.Text.RegularExpressions;

namespace KarmaLane.Architecture.Tests;

public sealed partial class WebTests
{
    private readonly Project _web = new("Web");

    [Fact]
    public void Web_uses_no_database_library() => Violations.AssertNone(
        from type in _web.Types
        from used in type.UsedTypes
        where DatabaseNamespace().IsMatch(used.Namespace)
        select $"{type} uses {used}");

    [Fact]
    public void Web_holds_no_SQL() => Violations.AssertNone(
        from type in _web.Types
        from text in type.Strings
        where Sql().IsMatch(text)
        select $"{type} holds \"{text}\"");

    [GeneratedRegex(@"^(Npgsql|Microsoft\.EntityFrameworkCore|System\.Data|KarmaLane\.Storage\.Model)\b")]
    private static partial Regex DatabaseNamespace();

    // Keywords count in capitals, as the project writes them, and in any case before one of its tables.
    [GeneratedRegex(
        @"\b(SELECT|INSERT INTO|UPDATE|DELETE FROM|COPY|TRUNCATE|(CREATE|ALTER|DROP|LOCK) TABLE)\s"
        + @"|(?i:\b(from|join|into|update|table)\s+(ledger|service)\.\w)")]
    private static partial Regex Sql();
}
