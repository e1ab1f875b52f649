[assembly: AssemblyFixture(typeof(KarmaLane.Tests.Turn))]

namespace KarmaLane.Tests;

/// <summary>
/// Test projects run side by side, except that the cluster's tests run alone: nodes that are starved of processor time
/// declare each other dead.
/// </summary>
public sealed class Turn : IAsyncLifetime
{
    private FileStream? _held;

    public async ValueTask InitializeAsync()
    {
        var path = Path.Combine(Directory.CreateDirectory(Path.Combine(Checkout.Root, "artifacts")).FullName, "tests.lock");
        var share = typeof(Turn).Assembly.GetName().Name == "KarmaLane.Cluster.Tests" ? FileShare.None : FileShare.Read;
        while (_held is null)
        {
            try
            {
                _held = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, share);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(200);
            }
        }
    }

    public ValueTask DisposeAsync() => _held?.DisposeAsync() ?? ValueTask.CompletedTask;
}
