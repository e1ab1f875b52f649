using KarmaLane.Storage.Model;
using KarmaLane.Storage.Setup;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace KarmaLane.Storage.Migrations;

/// <summary>What the model cannot express. A released script never changes: a later migration brings the next one.</summary>
[DbContext(typeof(LedgerContext)), Migration("20261221151200_Guards")]
internal sealed class Guards : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.Sql(Schema.Script("Guards.1.sql"));
        migrationBuilder.Sql(Schema.Script("Storage.1.sql"));
    }
}
