using KarmaLane.Core.Json;
using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;
using KarmaLane.People.Roster;
using KarmaLane.People.Settings;

namespace KarmaLane.People.Notices;

/// <summary>Queues notices for those who want them: a mail, and a push to each of their browsers.</summary>
/// <param name="source">What the notices are about. With the receiver, it gives each its id.</param>
internal sealed class NoticeQueue(LedgerContext context, SchemeState scheme, string kind, string source, Instant now)
{
    private const string PushChannel = "push";
    private const int DraftsAtOnce = 2_000;

    /// <summary>Holds only a few drafts at a time. The transaction must have begun.</summary>
    public async Task Add(IAsyncEnumerable<Draft> drafts)
    {
        var head = new Letterhead(scheme, await SettingsStore.Of(context, scheme.Id));
        await foreach (var some in drafts.Where(draft => draft.ExpiresAt > now).Chunk(DraftsAtOnce))
        {
            var readers = await Readers([.. some.Select(draft => draft.Account)]);
            var messages = from draft in some
                           join reader in readers on draft.Account equals reader.Account
                           where Wants(reader, draft)
                           from message in Address(draft, reader, head)
                           select message;
            await context.Queue(messages, now);
        }
    }

    private bool Wants(Reader reader, Draft draft) =>
        kind == Notice.Reminder || reader.Notify == Notify.All || (reader.Notify == Notify.Wins && draft.IsForWinner);

    private IEnumerable<Message> Address(Draft draft, Reader reader, Letterhead head)
    {
        var (title, body) = draft.Write(head.LanguageFor(reader.Language));
        var content = new Notice(title, body, $"/schemes/{scheme.Slug}/me").ToJson();
        if (reader.Email is { } email) yield return To(Letter.Channel, email);
        foreach (var browser in reader.Browsers) yield return To(PushChannel, $"{browser}");

        Message To(string channel, string address) => new(
            Message.IdOf($"{source} {kind} {scheme.Slug} {draft.Account} {address}"),
            scheme.Id, draft.Account, channel, address, kind, content, draft.ExpiresAt);
    }

    // The lock makes an erasure wait, so that it finds these messages and deletes them.
    private Task<List<Reader>> Readers(int[] accounts) => context.Connection.Query(
        """
        SELECT profile.account, language, notify, CASE WHEN mail_fault IS NULL THEN email END,
               ARRAY(SELECT id FROM service.push_subscriptions WHERE scheme_id = @scheme AND account = profile.account)
        FROM service.profiles profile
        JOIN service.commuters commuter ON commuter.scheme_id = @scheme AND commuter.account = profile.account
        WHERE profile.scheme_id = @scheme AND profile.account = ANY (@accounts)
          AND profile.account BETWEEN @first AND @last AND commuter.account BETWEEN @first AND @last
          AND left_with IS NULL AND (notify IS NOT NULL OR reminds)
        FOR KEY SHARE OF profile
        """,
        row => new Reader(
            row.GetInt32(0), row.Optional<string>(1), row.IsDBNull(2) ? Notify.Off : Words.Parse<Notify>(row.GetString(2)),
            row.Optional<string>(3), row.GetFieldValue<Guid[]>(4)),
        new { scheme = scheme.Id, accounts, first = accounts.Min(), last = accounts.Max() });

    private sealed record Reader(int Account, string? Language, Notify Notify, string? Email, Guid[] Browsers);
}
