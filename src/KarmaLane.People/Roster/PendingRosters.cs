namespace KarmaLane.People.Roster;

/// <summary>Roster files between their preview and their confirmation, which may reach another node.</summary>
public sealed class PendingRosters(Database database, IClock clock)
{
    private const int PartBytes = 1 << 20;
    private static readonly Duration Lifetime = Duration.FromHours(1);

    public async Task<Guid> Keep(SchemeState scheme, Stream file)
    {
        var (id, expiresAt, buffer) = (Guid.NewGuid(), clock.GetCurrentInstant() + Lifetime, new byte[PartBytes]);
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        var part = 0;
        while (await file.ReadAtLeastAsync(buffer, PartBytes, throwOnEndOfStream: false) is > 0 and var length)
        {
            context.PendingRosters.Add(new PendingRosterRow(id, part++, scheme.Id, buffer[..length], expiresAt));
            await context.SaveChangesAsync();
            context.ChangeTracker.Clear();
        }

        await transaction.CommitAsync();
        return id;
    }

    /// <returns>False if the file has expired or been dropped.</returns>
    public async Task<bool> CopyTo(SchemeState scheme, Guid id, Stream output)
    {
        var (now, found) = (clock.GetCurrentInstant(), false);
        await using var context = database.Context();
        var parts = context.PendingRosters.Where(row => row.Id == id && row.SchemeId == scheme.Id && row.ExpiresAt > now);
        await foreach (var bytes in parts.OrderBy(row => row.Part).Select(row => row.Bytes).AsAsyncEnumerable())
        {
            await output.WriteAsync(bytes);
            found = true;
        }

        return found;
    }

    public async Task Drop(SchemeState scheme, Guid id)
    {
        await using var context = database.Context();
        await context.PendingRosters.Where(row => row.Id == id && row.SchemeId == scheme.Id).ExecuteDeleteAsync();
    }

    public async Task ForgetExpired()
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.Context();
        await context.PendingRosters.Where(row => row.ExpiresAt <= now).ExecuteDeleteAsync();
    }
}
