using KarmaLane.Storage.Model;
using Microsoft.EntityFrameworkCore.Design;

namespace KarmaLane.Storage.Setup;

/// <summary>Lets <c>dotnet ef migrations add</c> read the model. It never connects.</summary>
internal sealed class DesignTimeContext : IDesignTimeDbContextFactory<LedgerContext>
{
    public LedgerContext CreateDbContext(string[] args) => new Database("Host=localhost").Context();
}
