using KarmaLane.Core;

namespace KarmaLane.Cli;

/// <summary>Says what was probably meant by a command or an option that does not exist.</summary>
internal static class Suggestions
{
    private const string Program = "karmalane";

    /// <summary>Null unless a word stands where a command should, and is none.</summary>
    public static string? ForCommand(RootCommand root, string[] args)
    {
        var (command, path) = ((Command)root, Program);
        foreach (var word in args.TakeWhile(word => word is not ['-' or '/' or '[', ..]))
        {
            if (command.Subcommands.Count == 0 || command.Arguments.Count > 0) return null;
            if (command.Subcommands.FirstOrDefault(each => each.Name == word || each.Aliases.Contains(word)) is not { } next)
            {
                var meant = Nearest(word, Below(command, path)) ?? Choices(command);
                return $"{Text.Quote(word)} is not a command of {path}. {meant}";
            }

            (command, path) = (next, $"{path} {word}");
        }

        return null;
    }

    /// <summary>For a line that failed to parse. Null if nothing better can be said than the parser's own message.</summary>
    public static string? ForError(ParseResult parsed, string[] args)
    {
        var command = parsed.CommandResult.Command;
        if (command is { Action: null, Subcommands.Count: > 0 }) return $"A command must come first. {Choices(command)}";

        var known = command.Options.Select(option => (option.Name, Shown: option.Name)).ToList();
        var hints = from word in args.Select(arg => arg.Split('=')[0])
                    where word.StartsWith("--", StringComparison.Ordinal) && !known.Exists(option => option.Name == word)
                    let meant = Nearest(word, known)
                    where meant is not null
                    select $"{Text.Quote(word)} is not an option of {command.Name}. {meant}";
        return hints.FirstOrDefault();
    }

    private static string Choices(Command command) =>
        $"Choose from: {string.Join(", ", command.Subcommands.Select(each => each.Name))}.";

    // Deeper commands too, so that "refund" finds "day refund".
    private static IEnumerable<(string Name, string Shown)> Below(Command command, string path) =>
        command.Subcommands.SelectMany(each => Below(each, $"{path} {each.Name}").Prepend((each.Name, $"{path} {each.Name}")));

    private static string? Nearest(string word, IEnumerable<(string Name, string Shown)> known)
    {
        word = word.TrimStart('-').ToLowerInvariant();
        var allowed = word.Length <= 4 ? 1 : 2;
        var near = from each in known
                   let name = each.Name.TrimStart('-')
                   let abbreviates = word.Length >= 3 && name.StartsWith(word, StringComparison.Ordinal)
                   let slips = abbreviates ? Math.Min(1, name.Length - word.Length) : Slips(word, name)
                   where slips <= allowed
                   group $"\"{each.Shown}\"" by slips;
        return near.MinBy(group => group.Key) is { } best ? $"Did you mean {string.Join(" or ", best)}?" : null;
    }

    /// <summary>The letters added, dropped, changed or swapped with a neighbour: the optimal string alignment distance.</summary>
    private static int Slips(string typed, string name)
    {
        var (older, old) = (Array.Empty<int>(), Enumerable.Range(0, name.Length + 1).ToArray());
        for (var i = 1; i <= typed.Length; i++)
        {
            var row = new int[name.Length + 1];
            row[0] = i;
            for (var j = 1; j <= name.Length; j++)
            {
                row[j] = Math.Min(Math.Min(old[j], row[j - 1]) + 1, old[j - 1] + (typed[i - 1] == name[j - 1] ? 0 : 1));
                var swapped = i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1];
                if (swapped) row[j] = Math.Min(row[j], older[j - 2] + 1);
            }

            (older, old) = (old, row);
        }

        return old[^1];
    }
}
