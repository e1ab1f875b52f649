using KarmaLane.Storage;

namespace KarmaLane.People.Access;

public sealed record StaffAction(long Id, Instant At, string Author, string Description, string? Reason);

/// <summary>Who did what.</summary>
public sealed class StaffActions(Database database)
{
    /// <summary>Newest first.</summary>
    public async Task<Page<StaffAction>> List(SchemeState scheme, int limit, long? before)
    {
        var end = before ?? long.MaxValue;
        await using var context = database.Context();
        var actions = await context.Actions.Where(row => row.Scheme == scheme.Slug && row.Id < end)
            .OrderByDescending(row => row.Id).Take(limit + 1)
            .Select(row => new StaffAction(row.Id, row.At, row.Author, row.Description, row.Reason)).ToListAsync();
        return Page.Of(actions, limit, action => $"{action.Id}");
    }
}
