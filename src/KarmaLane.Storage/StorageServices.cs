using KarmaLane.Storage.Secrets;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Storage;

public static class StorageServices
{
    /// <param name="dataFolder">Where the signing key is kept.</param>
    public static IServiceCollection AddStorage(this IServiceCollection services, string connectionString, string dataFolder) =>
        services.AddLogging()
            .AddSingleton(_ => new Database(connectionString))
            .AddSingleton(new SigningKeyFile(dataFolder))
            .AddSingleton<KeyRing>()
            .AddSingleton<Rewinds>()
            .AddSingleton<StalledSessions>();
}
