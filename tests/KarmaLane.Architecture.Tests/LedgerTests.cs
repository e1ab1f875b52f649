using System.Text.RegularExpressions;

namespace KarmaLane.Architecture.Tests;

/// <summary>The ledger knows people by account number alone.</summary>
public sealed partial class LedgerTests
{
    // A commuter's own strategy, and the lock that orders a plan with their leaving, are on the roster's row.
    // These two statements read no personal column of it. No other may name the table.
    private static readonly string[] Excused =
    [
        "SELECT account, strategy FROM service.commuters WHERE scheme_id = @scheme AND strategy IS NOT NULL",
        "SELECT FROM service.commuters WHERE scheme_id = @scheme AND account = @account AND left_with IS NULL FOR UPDATE",
    ];

    private readonly Project _ledger = new("Ledger");

    [Fact]
    public void Ledger_uses_no_type_that_holds_personal_details() => Violations.AssertNone(
        from type in _ledger.Types
        from used in type.UsedTypes
        where PersonalType().IsMatch(used.FullName)
        select $"{type} uses {used}");

    [Fact]
    public void Ledger_names_no_personal_detail() => Violations.AssertNone(
        from type in _ledger.Types
        from name in type.DeclaredNames.Concat(type.UsedMembers.Select(member => member.Name)).Concat(type.Strings).Except(Excused)
        where PersonalDetail().IsMatch(WordBoundary().Replace(name, " ")) || PersonalTable().IsMatch(name)
        select $"{type} names \"{name}\"");

    [GeneratedRegex(@"^KarmaLane\..*\.(Details|IRosterSource|(Commuter|Vehicle|Key|Session|Roster|PendingRoster)Row)$")]
    private static partial Regex PersonalType();

    [GeneratedRegex(@"\bservice\.(commuters|vehicles|keys|sessions|pending_rosters)\b")]
    private static partial Regex PersonalTable();

    // Schemes and auctions have names too, and the log has keys, so those two words count only with whose they are.
    [GeneratedRegex(
        @"\b(plate|tag|e-? ?mail|(commuter|person|holder|full|first|last) name|surname|api key|bearer)s?\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex PersonalDetail();

    [GeneratedRegex("_|(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBoundary();
}
