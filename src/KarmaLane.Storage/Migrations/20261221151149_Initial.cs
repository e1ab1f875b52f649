using System;
using Microsoft.EntityFrameworkCore.Migrations;
using NodaTime;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace KarmaLane.Storage.Migrations
{
    /// <inheritdoc />
    internal partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.EnsureSchema(
                name: "ledger");

            migrationBuilder.EnsureSchema(
                name: "service");

            migrationBuilder.CreateTable(
                name: "accounts",
                schema: "ledger",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    number = table.Column<int>(type: "integer", nullable: false),
                    balance = table.Column<long>(type: "bigint", nullable: false),
                    last_entry = table.Column<long>(type: "bigint", nullable: false),
                    enrolled = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_accounts", x => new { x.scheme_id, x.number });
                    table.CheckConstraint("no_negative_or_abandoned_balance", "number < 1 OR balance = 0 OR (enrolled AND balance > 0)");
                });

            migrationBuilder.CreateTable(
                name: "actions",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    scheme = table.Column<string>(type: "text", nullable: true),
                    at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    author = table.Column<string>(type: "text", nullable: false),
                    description = table.Column<string>(type: "text", nullable: false),
                    reason = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_actions", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "adjustments",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    idempotency_key = table.Column<string>(type: "text", nullable: false),
                    fingerprint = table.Column<byte[]>(type: "bytea", nullable: false),
                    balance = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_adjustments", x => new { x.scheme_id, x.idempotency_key });
                });

            migrationBuilder.CreateTable(
                name: "bids",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    day = table.Column<LocalDate>(type: "date", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    amount = table.Column<long>(type: "bigint", nullable: false),
                    auction = table.Column<string>(type: "text", nullable: true),
                    urgency = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_bids", x => new { x.scheme_id, x.day, x.account });
                });

            migrationBuilder.CreateTable(
                name: "cluster_members",
                schema: "service",
                columns: table => new
                {
                    address = table.Column<string>(type: "text", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    host = table.Column<string>(type: "text", nullable: false),
                    gateway_port = table.Column<int>(type: "integer", nullable: false),
                    status = table.Column<int>(type: "integer", nullable: false),
                    suspecters = table.Column<string[]>(type: "text[]", nullable: false),
                    suspected_at = table.Column<Instant[]>(type: "timestamp with time zone[]", nullable: false),
                    started_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    alive_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    version = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_cluster_members", x => x.address);
                });

            migrationBuilder.CreateTable(
                name: "cluster_version",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false),
                    version = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_cluster_version", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "commuters",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    account = table.Column<int>(type: "integer", nullable: false),
                    name = table.Column<string>(type: "text", nullable: true),
                    email = table.Column<string>(type: "text", nullable: true),
                    plates = table.Column<string[]>(type: "text[]", nullable: false),
                    tag = table.Column<string>(type: "text", nullable: true),
                    strategy = table.Column<string>(type: "text", nullable: true),
                    left_with = table.Column<long>(type: "bigint", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_commuters", x => new { x.scheme_id, x.id });
                });

            migrationBuilder.CreateTable(
                name: "entries",
                schema: "ledger",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    position = table.Column<long>(type: "bigint", nullable: false),
                    kind = table.Column<string>(type: "text", nullable: false),
                    day = table.Column<LocalDate>(type: "date", nullable: false),
                    auction = table.Column<string>(type: "text", nullable: true),
                    at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    body = table.Column<byte[]>(type: "bytea", nullable: false),
                    salt_key = table.Column<byte[]>(type: "bytea", nullable: false),
                    note = table.Column<byte[]>(type: "bytea", nullable: false),
                    subtrees = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_entries", x => new { x.scheme_id, x.position });
                });

            migrationBuilder.CreateTable(
                name: "installation",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    public_key = table.Column<byte[]>(type: "bytea", nullable: false),
                    revocations = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_installation", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "keys",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    hash = table.Column<byte[]>(type: "bytea", nullable: false),
                    role = table.Column<string>(type: "text", nullable: false),
                    scheme = table.Column<string>(type: "text", nullable: true),
                    commuter = table.Column<string>(type: "text", nullable: true),
                    name = table.Column<string>(type: "text", nullable: true),
                    created_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    revoked_at = table.Column<Instant>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_keys", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "learning",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    multiplier = table.Column<double>(type: "double precision", nullable: true),
                    habits = table.Column<byte[]>(type: "bytea", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_learning", x => new { x.scheme_id, x.account });
                });

            migrationBuilder.CreateTable(
                name: "line_pages",
                schema: "ledger",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    entry = table.Column<long>(type: "bigint", nullable: false),
                    first_account = table.Column<int>(type: "integer", nullable: false),
                    last_account = table.Column<int>(type: "integer", nullable: false),
                    root = table.Column<byte[]>(type: "bytea", nullable: false),
                    lines = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_line_pages", x => new { x.scheme_id, x.entry, x.first_account });
                });

            migrationBuilder.CreateTable(
                name: "open_days",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    date = table.Column<LocalDate>(type: "date", nullable: false),
                    seed = table.Column<byte[]>(type: "bytea", nullable: false),
                    due_at = table.Column<Instant>(type: "timestamp with time zone", nullable: true),
                    @sealed = table.Column<bool>(name: "sealed", type: "boolean", nullable: false),
                    opening = table.Column<long>(type: "bigint", nullable: false),
                    rules = table.Column<long>(type: "bigint", nullable: false),
                    next_rules = table.Column<long>(type: "bigint", nullable: false),
                    season_days = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_open_days", x => x.scheme_id);
                });

            migrationBuilder.CreateTable(
                name: "pauses",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    first_day = table.Column<LocalDate>(type: "date", nullable: false),
                    last_day = table.Column<LocalDate>(type: "date", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_pauses", x => new { x.scheme_id, x.account, x.first_day });
                });

            migrationBuilder.CreateTable(
                name: "plans",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    auctions = table.Column<string[]>(type: "text[]", nullable: false),
                    urgencies = table.Column<double[]>(type: "double precision[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_plans", x => new { x.scheme_id, x.account });
                });

            migrationBuilder.CreateTable(
                name: "postings",
                schema: "ledger",
                columns: table => new
                {
                    entry = table.Column<long>(type: "bigint", nullable: false),
                    amount = table.Column<long>(type: "bigint", nullable: false),
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    day = table.Column<LocalDate>(type: "date", nullable: false)
                },
                constraints: table =>
                {
                });

            migrationBuilder.CreateTable(
                name: "schemes",
                schema: "ledger",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    slug = table.Column<string>(type: "text", nullable: false),
                    endowment = table.Column<long>(type: "bigint", nullable: false),
                    revision = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_schemes", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "self_checks",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    day = table.Column<LocalDate>(type: "date", nullable: false),
                    checked_at = table.Column<Instant>(type: "timestamp with time zone", nullable: true),
                    fault = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_self_checks", x => new { x.scheme_id, x.day });
                });

            migrationBuilder.CreateTable(
                name: "vehicles",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    code = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    account = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_vehicles", x => new { x.scheme_id, x.code });
                });

            migrationBuilder.InsertData(
                schema: "service",
                table: "cluster_version",
                columns: new[] { "id", "version" },
                values: new object[] { 1, 0 });

            migrationBuilder.CreateIndex(
                name: "ix_actions_scheme_id",
                schema: "service",
                table: "actions",
                columns: new[] { "scheme", "id" });

            migrationBuilder.CreateIndex(
                name: "commuters_with_own_strategy",
                schema: "service",
                table: "commuters",
                column: "scheme_id",
                filter: "strategy IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_commuters_scheme_id_account",
                schema: "service",
                table: "commuters",
                columns: new[] { "scheme_id", "account" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_entries_scheme_id_kind_day",
                schema: "ledger",
                table: "entries",
                columns: new[] { "scheme_id", "kind", "day" });

            migrationBuilder.CreateIndex(
                name: "one_refund_an_auction",
                schema: "ledger",
                table: "entries",
                columns: new[] { "scheme_id", "day", "auction" },
                unique: true,
                filter: "kind = 'refund'")
                .Annotation("Npgsql:NullsDistinct", false);

            migrationBuilder.CreateIndex(
                name: "one_settlement_a_day",
                schema: "ledger",
                table: "entries",
                columns: new[] { "scheme_id", "day" },
                unique: true,
                filter: "kind = 'settlement'");

            migrationBuilder.CreateIndex(
                name: "ix_keys_hash",
                schema: "service",
                table: "keys",
                column: "hash",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_keys_scheme_commuter",
                schema: "service",
                table: "keys",
                columns: new[] { "scheme", "commuter" });

            migrationBuilder.CreateIndex(
                name: "ix_schemes_slug",
                schema: "ledger",
                table: "schemes",
                column: "slug",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "self_checks_to_do",
                schema: "service",
                table: "self_checks",
                column: "day",
                filter: "checked_at IS NULL");

            migrationBuilder.CreateIndex(
                name: "ix_vehicles_scheme_id_account",
                schema: "service",
                table: "vehicles",
                columns: new[] { "scheme_id", "account" });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "accounts",
                schema: "ledger");

            migrationBuilder.DropTable(
                name: "actions",
                schema: "service");

            migrationBuilder.DropTable(
                name: "adjustments",
                schema: "service");

            migrationBuilder.DropTable(
                name: "bids",
                schema: "service");

            migrationBuilder.DropTable(
                name: "cluster_members",
                schema: "service");

            migrationBuilder.DropTable(
                name: "cluster_version",
                schema: "service");

            migrationBuilder.DropTable(
                name: "commuters",
                schema: "service");

            migrationBuilder.DropTable(
                name: "entries",
                schema: "ledger");

            migrationBuilder.DropTable(
                name: "installation",
                schema: "service");

            migrationBuilder.DropTable(
                name: "keys",
                schema: "service");

            migrationBuilder.DropTable(
                name: "learning",
                schema: "service");

            migrationBuilder.DropTable(
                name: "line_pages",
                schema: "ledger");

            migrationBuilder.DropTable(
                name: "open_days",
                schema: "service");

            migrationBuilder.DropTable(
                name: "pauses",
                schema: "service");

            migrationBuilder.DropTable(
                name: "plans",
                schema: "service");

            migrationBuilder.DropTable(
                name: "postings",
                schema: "ledger");

            migrationBuilder.DropTable(
                name: "schemes",
                schema: "ledger");

            migrationBuilder.DropTable(
                name: "self_checks",
                schema: "service");

            migrationBuilder.DropTable(
                name: "vehicles",
                schema: "service");
        }
    }
}
