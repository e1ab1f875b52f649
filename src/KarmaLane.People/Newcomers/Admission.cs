using System.Security.Cryptography;
using KarmaLane.Ledger.Books;
using KarmaLane.People.Access;
using KarmaLane.People.Roster;

namespace KarmaLane.People.Newcomers;

internal static class Admission
{
    /// <summary>
    /// Enrols the applicant, drops their request, and commits. A leaver gets their old account back, so that leaving and
    /// asking again never refills it.
    /// </summary>
    /// <param name="letIn">Gives the commuter of this id and account a way to sign in, in the same transaction.</param>
    public static async Task<Outcome<Commuter>> Admit(
        this OpenBooks books, JoinRequestRow request, string author, Func<string, int, Task> letIn)
    {
        var (scheme, context, applicant) = (books.Scheme, books.Context, new Applicant(request.Email, request.Subject));
        var known = await applicant.FindOnRoster(context, scheme);
        if (known is { LeftWith: null })
        {
            return Refusal.Conflict($"This person is enrolled already, as commuter {Text.Quote(known.Id)}. Decline the request.");
        }

        var (id, account) = (known?.Id ?? NewId(request.Subject), known?.Account ?? await books.LastAccount() + 1);
        if (request.Subject is { } subject && subject != id) await CityAccounts.Link(books, account, subject);
        if (request.Email is { } email) await context.KeepFirstMailbox(scheme.Id, account, email);
        await letIn(id, account);
        await applicant.Requests(context, scheme).ExecuteDeleteAsync();
        var details = new CommuterChange
        {
            Name = request.Name,
            Email = request.Email ?? known?.Email,
            Plates = request.Plates,
            Language = request.Language,
        };
        return await Enrolment.Put(books, id, details, author);
    }

    // Never the address, since ids stand in links and in apps' logs.
    private static string NewId(string? subject) =>
        Details.FaultInId(subject) is null ? subject! : $"joined-{RandomNumberGenerator.GetHexString(12, lowercase: true)}";
}
