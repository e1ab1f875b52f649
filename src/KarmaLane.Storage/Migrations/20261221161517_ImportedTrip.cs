using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace KarmaLane.Storage.Migrations
{
    /// <inheritdoc />
    internal partial class ImportedTrip : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "imported_trip",
                schema: "service",
                table: "commuters",
                type: "text",
                nullable: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "imported_trip",
                schema: "service",
                table: "commuters");
        }
    }
}
