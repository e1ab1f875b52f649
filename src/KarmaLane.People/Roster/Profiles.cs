using System.Text.Json.Serialization;
using KarmaLane.Core.Json;

namespace KarmaLane.People.Roster;

/// <summary>Which results a commuter is told.</summary>
[JsonConverter(typeof(WordConverter<Notify>))]
public enum Notify
{
    Off,
    Wins,
    All,
}

internal static class Profiles
{
    public static ProfileRow Default(int scheme, int account) => new(scheme, account, null, null, false, null, null, null, null);

    /// <summary>Otherwise a commuter could change their address, and be endowed again by joining with the old one.</summary>
    public static Task KeepFirstMailbox(this LedgerContext context, int scheme, int account, string email) =>
        context.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO service.profiles (scheme_id, account, reminds, first_mailbox)
            VALUES ({scheme}, {account}, false, service.mailbox({email}))
            ON CONFLICT (scheme_id, account) DO UPDATE
            SET first_mailbox = coalesce(profiles.first_mailbox, excluded.first_mailbox)
            """);

    public static Task MarkUnconfirmed(this LedgerContext context, int scheme, int account, string? email) =>
        context.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO service.profiles (scheme_id, account, reminds, unconfirmed_email)
            VALUES ({scheme}, {account}, false, {email})
            ON CONFLICT (scheme_id, account) DO UPDATE SET unconfirmed_email = excluded.unconfirmed_email
            """);

    /// <summary>Writes only the commuter's choices, since signing in and sending mail write the rest without the lock.</summary>
    public static Task SaveChoices(this LedgerContext context, ProfileRow profile) => context.Database.ExecuteSqlAsync(
        $"""
        INSERT INTO service.profiles (scheme_id, account, language, notify, reminds)
        VALUES ({profile.SchemeId}, {profile.Account}, {profile.Language}, {profile.Notify}, {profile.Reminds})
        ON CONFLICT (scheme_id, account) DO UPDATE
        SET language = excluded.language, notify = excluded.notify, reminds = excluded.reminds
        """);
}
