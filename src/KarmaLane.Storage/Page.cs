namespace KarmaLane.Storage;

/// <param name="Next">The cursor of the following page, or null at the end.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

public static class Page
{
    /// <summary>Every item of a paged query, holding one page and no connection at a time.</summary>
    public static async IAsyncEnumerable<T> All<T>(Func<string?, Task<Page<T>>> read)
    {
        string? after = null;
        do
        {
            var page = await read(after);
            foreach (var item in page.Items) yield return item;
            after = page.Next;
        }
        while (after is not null);
    }

    /// <param name="rows">Any more than <paramref name="limit"/> tell that there is a next page.</param>
    public static Page<T> Of<T>(List<T> rows, int limit, Func<T, FormattableString> cursor) => rows.Count > limit
        ? new(rows[..limit], FormattableString.Invariant(cursor(rows[limit - 1])))
        : new(rows, null);
}
