using KarmaLane.Storage.Model;
using KarmaLane.Storage.Setup;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace KarmaLane.Storage.Migrations;

[DbContext(typeof(LedgerContext)), Migration("20261223153600_RewindGuards")]
internal sealed class RewindGuards : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.Sql(Schema.Script("Guards.2.sql"));
        migrationBuilder.Sql(Schema.Script("Epoch.1.sql"));
    }
}
