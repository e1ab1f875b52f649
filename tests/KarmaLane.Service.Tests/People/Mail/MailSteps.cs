namespace KarmaLane.Service.Tests.People.Mail;

internal static class MailSteps
{
    /// <summary>An address that no other test has.</summary>
    public static string Address(this TestScheme scheme, string who) => $"{who}.{scheme.Id}@example.org";

    /// <summary>Enrols each under their own address.</summary>
    public static async Task Enrol(this TestScheme scheme, string notify, params string[] ids)
    {
        foreach (var id in ids) await scheme.Operator.Put($"/commuters/{id}", new { email = scheme.Address(id), notify }).Ok();
    }

    public static async Task<int> Invite(this TestScheme scheme, params string[] commuters) =>
        (int)(await scheme.Operator.Post("/invitations", commuters is [] ? new { } : new { commuters }).Ok()).Json["queued"]!;
}
