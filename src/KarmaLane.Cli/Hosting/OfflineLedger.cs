using KarmaLane.Ledger;
using KarmaLane.People;
using KarmaLane.Storage;
using KarmaLane.Storage.Connections;
using KarmaLane.Storage.Setup;
using Npgsql;

namespace KarmaLane.Cli.Hosting;

internal static class OfflineLedger
{
    /// <summary>The ledger's services with no cluster or web tier, on a database that has been brought up to date.</summary>
    public static async Task<ServiceProvider> Open(string connectionString, string dataFolder, CancellationToken cancellation)
    {
        var services = new ServiceCollection().AddMetrics()
            .AddStorage(connectionString, dataFolder).AddLedger().AddPeople().BuildServiceProvider();
        try
        {
            await Schema.Migrate(services.GetRequiredService<Database>(), cancellation);
            return services;
        }
        catch (Exception error)
        {
            await services.DisposeAsync();
            if (error is not PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege, Routine: not "CheckMyDatabase" } refusal) throw;
            throw new CommandException(
                $"Cannot use the database: {refusal.MessageText}. As the role that owns it, run: karmalane migrate --grant ROLE");
        }
    }
}
