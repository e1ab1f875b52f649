using KarmaLane.Core.Json;
using KarmaLane.People.Access;

namespace KarmaLane.People.Inviting;

/// <summary>A link rests on a key whose token nobody is told, so it is listed and ended like any other way in.</summary>
internal static class SignInLinks
{
    public static Duration Lifetime { get; } = Duration.FromDays(Sessions.LinkDays);

    /// <param name="maker">The member of staff, or null for a link that goes straight to the commuter.</param>
    public static KeyRow Key(Guid id, SchemeState scheme, string commuter, string name, string? maker, Instant now) => new(
        id, Tokens.Hash(Tokens.New()), Role.Commuter.ToWord(), scheme.Slug, commuter, name, now,
        RevokedAt: null, maker, IsLink: true);

    /// <returns>The link's path. It works once the context is saved.</returns>
    public static string AddLink(this LedgerContext context, Guid key, Instant now)
    {
        var token = Tokens.New();
        context.Sessions.Add(new SessionRow(Tokens.Hash(token), key, null, null, [], IsLink: true, now + Lifetime));
        return $"/sign-in/link?token={token}";
    }

    public static IQueryable<CommuterRow> NeverSignedIn(this LedgerContext context, SchemeState scheme) =>
        from row in context.Commuters
        where row.SchemeId == scheme.Id && row.LeftWith == null
        where !context.Profiles.Any(each => each.SchemeId == scheme.Id && each.Account == row.Account && each.SignedInAt != null)
        select row;
}
