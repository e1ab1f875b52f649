namespace KarmaLane.Storage.Model;

/// <summary>One silo in Orleans's membership table.</summary>
/// <param name="Version">The table's version when this row last changed.</param>
internal sealed record MemberRow(
    string Address, string Name, string Host, int GatewayPort, int Status, string[] Suspecters, Instant[] SuspectedAt,
    Instant StartedAt, Instant AliveAt, int Version)
{
    // Values of Orleans's SiloStatus.
    public const int Active = 3;
    public const int Dead = 6;
}

/// <summary>The silo that this node runs.</summary>
internal sealed record LocalMember(string Address);

internal sealed record MembershipVersionRow(int Id, int Version);
