using KarmaLane.Storage.Setup;
using System;
using Microsoft.EntityFrameworkCore.Migrations;
using NodaTime;

#nullable disable

namespace KarmaLane.Storage.Migrations
{
    /// <inheritdoc />
    internal partial class People : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "device",
                schema: "service",
                table: "sessions",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<Instant>(
                name: "seen_at",
                schema: "service",
                table: "sessions",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<Instant>(
                name: "started_at",
                schema: "service",
                table: "sessions",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "push_key",
                schema: "service",
                table: "installation",
                type: "bytea",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "created_by",
                schema: "service",
                table: "keys",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "is_link",
                schema: "service",
                table: "keys",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.CreateTable(
                name: "announced",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    entry = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_announced", x => x.scheme_id);
                });

            migrationBuilder.CreateTable(
                name: "join_requests",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    mailbox = table.Column<string>(type: "text", nullable: true),
                    email = table.Column<string>(type: "text", nullable: true),
                    subject = table.Column<string>(type: "text", nullable: true),
                    name = table.Column<string>(type: "text", nullable: false),
                    plates = table.Column<string[]>(type: "text[]", nullable: false),
                    language = table.Column<string>(type: "text", nullable: true),
                    asked_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    expires_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_join_requests", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "messages",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: true),
                    channel = table.Column<string>(type: "text", nullable: false),
                    address = table.Column<string>(type: "text", nullable: false),
                    kind = table.Column<string>(type: "text", nullable: false),
                    content = table.Column<string>(type: "text", nullable: false),
                    queued_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    due_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    expires_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false),
                    attempts = table.Column<int>(type: "integer", nullable: false),
                    fault = table.Column<string>(type: "text", nullable: true),
                    done_at = table.Column<Instant>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_messages", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "profiles",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    language = table.Column<string>(type: "text", nullable: true),
                    notify = table.Column<string>(type: "text", nullable: true),
                    reminds = table.Column<bool>(type: "boolean", nullable: false),
                    mail_fault = table.Column<string>(type: "text", nullable: true),
                    first_mailbox = table.Column<string>(type: "text", nullable: true),
                    invited_at = table.Column<Instant>(type: "timestamp with time zone", nullable: true),
                    signed_in_at = table.Column<Instant>(type: "timestamp with time zone", nullable: true),
                    unconfirmed_email = table.Column<string>(type: "text", nullable: true),
                    unsubscribed_at = table.Column<Instant>(type: "timestamp with time zone", nullable: true),
                    subject = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_profiles", x => new { x.scheme_id, x.account });
                });

            migrationBuilder.CreateTable(
                name: "push_subscriptions",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    account = table.Column<int>(type: "integer", nullable: false),
                    endpoint = table.Column<string>(type: "text", nullable: false),
                    public_key = table.Column<string>(type: "text", nullable: false),
                    auth_secret = table.Column<string>(type: "text", nullable: false),
                    session = table.Column<byte[]>(type: "bytea", nullable: false),
                    created_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_push_subscriptions", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "reminded",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    opening = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_reminded", x => x.scheme_id);
                });

            migrationBuilder.CreateTable(
                name: "settings",
                schema: "service",
                columns: table => new
                {
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    contact = table.Column<string>(type: "text", nullable: true),
                    language = table.Column<string>(type: "text", nullable: true),
                    joining = table.Column<string>(type: "text", nullable: true),
                    mail_domains = table.Column<string[]>(type: "text[]", nullable: false),
                    forbids_staff_keys = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_settings", x => x.scheme_id);
                });

            migrationBuilder.CreateTable(
                name: "webhooks",
                schema: "service",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    scheme_id = table.Column<int>(type: "integer", nullable: false),
                    url = table.Column<string>(type: "text", nullable: false),
                    secret = table.Column<byte[]>(type: "bytea", nullable: false),
                    after_entry = table.Column<long>(type: "bigint", nullable: false),
                    created_at = table.Column<Instant>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_webhooks", x => x.id);
                });

            migrationBuilder.CreateIndex(
                name: "ix_join_requests_scheme_id_mailbox",
                schema: "service",
                table: "join_requests",
                columns: new[] { "scheme_id", "mailbox" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_messages_channel_due_at",
                schema: "service",
                table: "messages",
                columns: new[] { "channel", "due_at" },
                filter: "done_at IS NULL");

            migrationBuilder.CreateIndex(
                name: "ix_messages_scheme_id_account",
                schema: "service",
                table: "messages",
                columns: new[] { "scheme_id", "account" });

            migrationBuilder.CreateIndex(
                name: "ix_profiles_subject_scheme_id",
                schema: "service",
                table: "profiles",
                columns: new[] { "subject", "scheme_id" },
                unique: true,
                filter: "subject IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_push_subscriptions_scheme_id_account",
                schema: "service",
                table: "push_subscriptions",
                columns: new[] { "scheme_id", "account" });

            migrationBuilder.CreateIndex(
                name: "ix_webhooks_scheme_id",
                schema: "service",
                table: "webhooks",
                column: "scheme_id");

            migrationBuilder.Sql(Schema.Script("People.1.sql"));
        }
    }
}
