namespace KarmaLane.Benchmarks;

/// <summary>A temporary folder, for a node's data and a benchmark's files.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("karmalane-benchmark-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
