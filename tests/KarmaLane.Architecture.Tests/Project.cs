using Mono.Cecil;

namespace KarmaLane.Architecture.Tests;

/// <summary>One of the projects in src, read from the assembly that was built beside the tests.</summary>
internal sealed class Project(string name)
{
    private readonly ModuleDefinition _module = ModuleDefinition.ReadModule(
        Path.Join(AppContext.BaseDirectory, name == "Cli" ? "karmalane.dll" : $"KarmaLane.{name}.dll"),
        new ReaderParameters { ReadSymbols = true, InMemory = true });

    public string Namespace => $"KarmaLane.{name}";

    /// <summary>Without what generators add in namespaces of their own.</summary>
    public IEnumerable<CompiledType> Types => _module.Types
        .Where(type => type.FullName.StartsWith($"{Namespace}.", StringComparison.Ordinal))
        .Select(type => new CompiledType(type));

    /// <summary>The other projects whose code this one uses.</summary>
    public IEnumerable<string> UsedProjects => _module.AssemblyReferences
        .Select(assembly => assembly.Name == "karmalane" ? "KarmaLane.Cli" : assembly.Name)
        .Where(assembly => assembly.StartsWith("KarmaLane.", StringComparison.Ordinal))
        .Select(assembly => assembly["KarmaLane.".Length..]);
}
