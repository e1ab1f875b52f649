using KarmaLane.Storage.Setup;
using Microsoft.EntityFrameworkCore.Migrations;
using NodaTime;

#nullable disable

namespace KarmaLane.Storage.Migrations
{
    /// <inheritdoc />
    internal partial class Rounds : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropPrimaryKey(
                name: "pk_self_checks",
                schema: "service",
                table: "self_checks");

            migrationBuilder.DropIndex(
                name: "one_settlement_a_day",
                schema: "ledger",
                table: "entries");

            migrationBuilder.AddColumn<int>(
                name: "round_index",
                schema: "service",
                table: "self_checks",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "round",
                schema: "service",
                table: "self_checks",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "archived",
                schema: "service",
                table: "open_days",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "ended",
                schema: "service",
                table: "open_days",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<int>(
                name: "round_index",
                schema: "service",
                table: "open_days",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "round",
                schema: "ledger",
                table: "entries",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "round_index",
                schema: "ledger",
                table: "entries",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "replaced",
                schema: "service",
                table: "bids",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "round_index",
                schema: "service",
                table: "bids",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddPrimaryKey(
                name: "pk_self_checks",
                schema: "service",
                table: "self_checks",
                columns: new[] { "scheme_id", "day", "round_index" });

            migrationBuilder.CreateTable(
                name: "trips",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    day = table.Column<LocalDate>(type: "date", nullable: false),
                    round = table.Column<string>(type: "text", nullable: false),
                    auction = table.Column<string>(type: "text", nullable: true),
                    urgency = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_trips", x => new { x.scheme_id, x.account, x.day, x.round });
                });

            migrationBuilder.CreateIndex(
                name: "one_settlement_a_round",
                schema: "ledger",
                table: "entries",
                columns: new[] { "scheme_id", "day", "round_index" },
                unique: true,
                filter: "kind = 'settlement'");

            migrationBuilder.CreateIndex(
                name: "ix_trips_scheme_id_day",
                schema: "service",
                table: "trips",
                columns: new[] { "scheme_id", "day" });

            migrationBuilder.Sql(Schema.Script("Guards.3.sql"));
            migrationBuilder.Sql(Schema.Script("Plans.1.sql"));
        }
    }
}
