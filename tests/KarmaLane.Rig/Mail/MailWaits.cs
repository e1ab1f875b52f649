namespace KarmaLane.Rig.Mail;

public static class MailWaits
{
    /// <summary>Waits until the scheme's whole log has been turned into messages.</summary>
    public static Task Announced(this TestNode node, TestScheme scheme) => Wait.Until(
        "the log is announced",
        async () => await node.Sql(
            $"""
            SELECT entry = (SELECT max(position) FROM ledger.entries WHERE scheme_id = announced.scheme_id)
            FROM service.announced WHERE scheme_id = {scheme.NumberInSql}
            """) is true);

    /// <summary>After this, mail that has not arrived never will.</summary>
    public static async Task AllSent(this TestNode node, TestScheme scheme)
    {
        await node.Announced(scheme);
        await Wait.Until("no mail waits", async () => await node.MailWaiting(scheme) == 0);
    }

    public static async Task<long> MailWaiting(this TestNode node, TestScheme scheme, string condition = "true") =>
        (long)(await node.Sql(
            $"""
            SELECT count(*) FROM service.messages WHERE scheme_id = {scheme.NumberInSql} AND channel = 'mail' AND {condition}
            """))!;
}
