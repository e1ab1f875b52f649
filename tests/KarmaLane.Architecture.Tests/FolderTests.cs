namespace KarmaLane.Architecture.Tests;

public sealed class FolderTests
{
    public static TheoryData<string> ServiceProjects => ["Storage", "Ledger", "People", "Road", "Grains", "Web", "Cli"];

    /// <summary>
    /// A folder is judged with all that it holds against its siblings, and against the files that lie beside it, taken together.
    /// Only at a project's root does each type stand alone, since one there registers every folder and another serves them all.
    /// </summary>
    [Theory]
    [MemberData(nameof(ServiceProjects))]
    public void Folders_use_each_other_one_way_only(string name)
    {
        var project = new Project(name);
        var paths = project.Types.ToDictionary(type => type.ToString(), type => PathOf(type, project));
        foreach (var type in project.Types.Where(type => type.Definition.Namespace != project.Namespace))
        {
            paths[type.Definition.Namespace] = PathOf(type, project);
        }
        var uses = from type in project.Types
                   from used in type.UsedTypes.Select(each => each.FullName).Union(type.Imports)
                   where paths.ContainsKey(used)
                   select Use.WherePathsPart(paths[type.ToString()], paths[used], $"{type} uses {used}");
        var graph = uses.OfType<Use>().DistinctBy(use => (use.From, use.To)).ToLookup(use => use.From);

        Violations.AssertNone(
            from start in graph
            where start.Key.EndsWith('/')
            let cycle = WayTo(start.Key, start.Key, graph, [])
            where cycle is not null
            select $"{start.Key} is in a cycle: {string.Join("; ", cycle.Select(use => use.Example))}");
    }

    // The test above takes a namespace for a folder.
    [Theory]
    [MemberData(nameof(ServiceProjects))]
    public void A_namespace_is_named_for_its_folder(string name) => Violations.AssertNone(
        from type in new Project(name).Types
        let folder = Path.GetDirectoryName(type.SourceFile)?.Replace(Path.DirectorySeparatorChar, '.')
        where folder is not null && !folder.Contains(".obj.", StringComparison.Ordinal)
        where !folder.EndsWith(type.Definition.Namespace, StringComparison.Ordinal)
        select $"{type} is in {type.SourceFile}");

    private static string[] PathOf(CompiledType type, Project project)
    {
        var folders = type.Definition.Namespace[project.Namespace.Length..].Split('.', StringSplitOptions.RemoveEmptyEntries);
        return folders.Length == 0 ? [type.Definition.Name] : [.. folders.Select(folder => $"{folder}/"), "*"];
    }

    private static Use[]? WayTo(string goal, string from, ILookup<string, Use> graph, HashSet<string> seen)
    {
        foreach (var use in graph[from])
        {
            if (use.To == goal) return [use];
            if (seen.Add(use.To) && WayTo(goal, use.To, graph, seen) is { } rest) return [use, .. rest];
        }
        return null;
    }

    private sealed record Use(string From, string To, string Example)
    {
        /// <returns>Null within one folder.</returns>
        public static Use? WherePathsPart(string[] from, string[] to, string example)
        {
            var shared = from.AsSpan().CommonPrefixLength(to);
            if (shared == from.Length) return null;
            return new(string.Concat(from[..(shared + 1)]), string.Concat(to[..(shared + 1)]), example);
        }
    }
}
