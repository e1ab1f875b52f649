using KarmaLane.Core.Json;
using KarmaLane.People.Settings;
using KarmaLane.Storage;
using Npgsql;

namespace KarmaLane.People.Access;

public sealed record KeyRequest(Role Role, string? Scheme = null, string? Commuter = null, string? Name = null);

/// <param name="Token">Shown this once. Only its hash is kept.</param>
/// <param name="Scheme">Null for the roles admin and metrics, which are for all schemes whichever one was asked for.</param>
public sealed record NewKey(Guid Id, string Token, string? Scheme);

public sealed record Key(
    Guid Id, Role Role, string? Scheme, string? Commuter, string? Name, Instant CreatedAt, Instant? RevokedAt);

/// <summary>
/// Makes, lists and revokes keys. An admin manages all of them; an operator, those of their scheme's commuters.
/// </summary>
public sealed class Keys(Database database, IClock clock)
{
    /// <param name="id">Chosen beforehand by a form, so that sending it twice makes one key.</param>
    /// <param name="isLink">Whether it is for a sign-in link alone, so that the token will be shown to nobody.</param>
    public async Task<Outcome<NewKey>> Create(KeyRequest request, Caller caller, Guid? id = null, bool isLink = false)
    {
        if (!MayManage(caller, request.Role, request.Scheme)) return Forbidden;
        await using var context = database.Context();
        if (await Check(context, request) is { } refusal) return refusal;

        var token = NewToken();
        var row = Row(request.Role is Role.Admin or Role.Metrics ? request with { Scheme = null } : request, token);
        row = row with { Id = id ?? row.Id, CreatedBy = caller.Name, IsLink = isLink };
        context.Keys.Add(row);
        await Record(context, row, row.CreatedAt, caller, "Created");
        try
        {
            await context.SaveChangesAsync();
            return new NewKey(row.Id, token, row.Scheme);
        }
        catch (DbUpdateException error) when (
            error.InnerException is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation })
        {
            return Refusal.Conflict(
                "This was made already, and its secret is shown only once. If you missed it, revoke it and make another.");
        }
    }

    public async Task<Refusal?> Revoke(Guid id, Caller caller)
    {
        await using var context = database.Context();
        if (await context.Keys.FindAsync(id) is not { } key) return Refusal.NotFound($"There is no key {id}.");
        if (!MayManage(caller, Words.Parse<Role>(key.Role), key.Scheme)) return Forbidden;
        if (key.RevokedAt is not null) return null;

        var now = clock.GetCurrentInstant();
        await using var transaction = await context.Database.BeginTransactionAsync();
        context.Keys.Update(key with { RevokedAt = now });
        await Record(context, key, now, caller, "Revoked");
        await context.SaveChangesAsync();
        await CountRevocation(context);
        await transaction.CommitAsync();
        return null;
    }

    /// <summary>The staff's keys, or those of one commuter, oldest first.</summary>
    public async Task<Outcome<Page<Key>>> List(Caller caller, string? scheme, string? commuter, int limit, Guid? after)
    {
        scheme ??= caller.Scheme;
        if (!MayManage(caller, commuter is null ? Role.Admin : Role.Commuter, scheme)) return Forbidden;
        await using var context = database.Context();
        var rows = await context.Keys
            .Where(key => (scheme == null || key.Scheme == scheme) && key.Commuter == commuter)
            .Where(key => after == null || key.Id > after)
            .OrderBy(key => key.Id).Take(limit + 1).ToListAsync();
        return Page.Of(
            rows.ConvertAll(key => new Key(
                key.Id, Words.Parse<Role>(key.Role), key.Scheme, key.Commuter, key.Name, key.CreatedAt, key.RevokedAt)),
            limit, key => $"{key.Id}");
    }

    /// <summary>
    /// Adds the given admin key unless it is known, even as revoked. With none given, makes one if there never was any.
    /// </summary>
    /// <param name="announce">Given a token that was made, before it is committed, so that none is kept unseen.</param>
    public async Task EnsureAdmin(string? token, Action<string> announce)
    {
        var secret = token ?? NewToken();
        var row = Row(new KeyRequest(Role.Admin, Name: "admin"), secret);
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        await context.Database.ExecuteSqlAsync($"SELECT FROM service.installation FOR UPDATE");
        if (await context.Keys.AnyAsync(key => token == null ? key.Role == row.Role : key.Hash == row.Hash)) return;

        context.Keys.Add(row);
        await context.SaveChangesAsync();
        if (token is null) announce(secret);
        await transaction.CommitAsync();
    }

    internal static Task CountRevocation(LedgerContext context) =>
        context.Installation.ExecuteUpdateAsync(set => set.SetProperty(row => row.Revocations, row => row.Revocations + 1));

    internal static Refusal StaffKeysForbidden { get; } = new(
        RefusalCode.Forbidden,
        "This scheme does not let staff make a key or a link that acts as a commuter. Invite them by e-mail instead.");

    private static Refusal Forbidden =>
        new(RefusalCode.Forbidden, "An operator manages only the keys of their own scheme's commuters.");

    private static bool MayManage(Caller caller, Role role, string? scheme) =>
        caller.Role == Role.Admin || (caller.Role == Role.Operator && role == Role.Commuter && scheme == caller.Scheme);

    // By account number, so that erasing the person need not touch the record.
    private static async Task Record(LedgerContext context, KeyRow key, Instant now, Caller caller, string done)
    {
        var account = await (from scheme in context.Schemes
                             join row in context.Commuters on scheme.Id equals row.SchemeId
                             where scheme.Slug == key.Scheme && row.Id == key.Commuter
                             select (int?)row.Account).SingleOrDefaultAsync();
        var description = $"{done} the {key.Role} key {key.Id}"
            + (key.IsLink ? ", a sign-in link," : "")
            + (account is null ? "" : $" for account {account}");
        context.Actions.Add(new ActionRow(0, key.Scheme, now, caller.Name, description, null));
    }

    private static string NewToken() => "kl_" + Tokens.New();

    private static async Task<Refusal?> Check(LedgerContext context, KeyRequest request)
    {
        if (Text.FaultInLine(request.Name) is { } fault) return Refusal.Invalid("name", fault);
        if (request is { Role: not Role.Commuter, Commuter: not null })
        {
            return Refusal.Invalid("commuter", "applies only to a commuter's key");
        }

        if (request.Role is Role.Admin or Role.Metrics) return null;
        if (Text.FaultInId(request.Scheme) is { } schemeFault)
        {
            return Refusal.Invalid("scheme", request.Scheme is null ? "is required" : schemeFault);
        }

        if (await context.Schemes.SingleOrDefaultAsync(row => row.Slug == request.Scheme) is not { } scheme)
        {
            return Refusal.Invalid("scheme", "names no scheme");
        }

        if (request.Role != Role.Commuter) return null;
        if (!(await SettingsStore.Of(context, scheme.Id)).StaffKeys) return StaffKeysForbidden;
        if (Details.FaultInId(request.Commuter) is { } idFault) return Refusal.Invalid("commuter", idFault);
        var listed = await context.Commuters.FindAsync(scheme.Id, request.Commuter);
        return listed is { LeftWith: null } ? null : Refusal.Invalid("commuter", "is not enrolled");
    }

    private KeyRow Row(KeyRequest request, string token) => new(
        Guid.CreateVersion7(), Tokens.Hash(token), request.Role.ToWord(), request.Scheme,
        request.Commuter, request.Name, clock.GetCurrentInstant(), null);
}
