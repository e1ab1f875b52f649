using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;

namespace KarmaLane.Storage.Model;

/// <summary>The model. The guards, and the storage settings that EF Core cannot express, are in Migrations/*.sql.</summary>
internal sealed class LedgerContext(DbContextOptions<LedgerContext> options) : DbContext(options)
{
    private const string Ledger = "ledger";

    public DbSet<SchemeRow> Schemes => Set<SchemeRow>();

    public DbSet<AccountRow> Accounts => Set<AccountRow>();

    public DbSet<EntryRow> Entries => Set<EntryRow>();

    public DbSet<LinePageRow> LinePages => Set<LinePageRow>();

    public DbSet<InstallationRow> Installation => Set<InstallationRow>();

    public DbSet<OpenDayRow> OpenDays => Set<OpenDayRow>();

    public DbSet<BidRow> Bids => Set<BidRow>();

    public DbSet<CommuterRow> Commuters => Set<CommuterRow>();

    public DbSet<VehicleRow> Vehicles => Set<VehicleRow>();

    public DbSet<PlanRow> Plans => Set<PlanRow>();

    public DbSet<TripRow> Trips => Set<TripRow>();

    public DbSet<PauseRow> Pauses => Set<PauseRow>();

    public DbSet<LearningRow> Learning => Set<LearningRow>();

    public DbSet<KeyRow> Keys => Set<KeyRow>();

    public DbSet<KeyRingRow> KeyRing => Set<KeyRingRow>();

    public DbSet<SessionRow> Sessions => Set<SessionRow>();

    public DbSet<PendingRosterRow> PendingRosters => Set<PendingRosterRow>();

    public DbSet<ActionRow> Actions => Set<ActionRow>();

    public DbSet<AdjustmentRow> Adjustments => Set<AdjustmentRow>();

    public DbSet<SelfCheckRow> SelfChecks => Set<SelfCheckRow>();

    public DbSet<SettingsRow> Settings => Set<SettingsRow>();

    public DbSet<ProfileRow> Profiles => Set<ProfileRow>();

    public DbSet<JoinRequestRow> JoinRequests => Set<JoinRequestRow>();

    public DbSet<MessageRow> Messages => Set<MessageRow>();

    public DbSet<AnnouncedRow> Announced => Set<AnnouncedRow>();

    public DbSet<RemindedRow> Reminded => Set<RemindedRow>();

    public DbSet<PushSubscriptionRow> PushSubscriptions => Set<PushSubscriptionRow>();

    public DbSet<WebhookRow> Webhooks => Set<WebhookRow>();

    public NpgsqlConnection Connection => (NpgsqlConnection)Database.GetDbConnection();

    [DbFunction("epoch", "service")]
    public static long Epoch() => throw new NotSupportedException("This runs only in a query.");

    public static DbContextOptions<LedgerContext> OptionsFor(NpgsqlDataSource pool) =>
        new DbContextOptionsBuilder<LedgerContext>()
        .UseNpgsql(pool, npgsql => npgsql.UseNodaTime().MigrationsHistoryTable("migrations", "service"))
        .UseSnakeCaseNamingConvention()
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
        .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning))
        .Options;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.HasDefaultSchema("service");
        MapBooks(modelBuilder);
        MapService(modelBuilder);
        MapPeople(modelBuilder);
        MapMessages(modelBuilder);
    }

    private static void MapBooks(ModelBuilder model)
    {
        model.Entity<SchemeRow>().ToTable("schemes", Ledger).HasIndex(row => row.Slug).IsUnique();
        model.Entity<PostingRow>().ToTable("postings", Ledger).HasNoKey();
        model.Entity<LinePageRow>().ToTable("line_pages", Ledger)
            .HasKey(row => new { row.SchemeId, row.Entry, row.FirstAccount });
        model.Entity<AccountRow>()
            .ToTable("accounts", Ledger, table => table.HasCheckConstraint(
                "no_negative_or_abandoned_balance", "number < 1 OR balance = 0 OR (enrolled AND balance > 0)"))
            .HasKey(row => new { row.SchemeId, row.Number });

        var entries = model.Entity<EntryRow>().ToTable("entries", Ledger);
        entries.HasKey(row => new { row.SchemeId, row.Position });
        entries.HasIndex(row => new { row.SchemeId, row.Kind, row.Day });
        entries.HasIndex(row => new { row.SchemeId, row.Day, row.RoundIndex }).IsUnique()
            .HasFilter("kind = 'settlement'").HasDatabaseName("one_settlement_a_round");
        entries.HasIndex(row => new { row.SchemeId, row.Day, row.Auction }).IsUnique().AreNullsDistinct(false)
            .HasFilter("kind = 'refund'").HasDatabaseName("one_refund_an_auction");
    }

    private static void MapPeople(ModelBuilder model)
    {
        model.Entity<SettingsRow>().HasKey(row => row.SchemeId);
        model.Entity<SettingsRow>().Property(row => row.SchemeId).ValueGeneratedNever();
        model.Entity<ProfileRow>().HasKey(row => new { row.SchemeId, row.Account });
        model.Entity<ProfileRow>().HasIndex(row => new { row.Subject, row.SchemeId }).IsUnique().HasFilter("subject IS NOT NULL");
        model.Entity<JoinRequestRow>().HasIndex(row => new { row.SchemeId, row.Mailbox }).IsUnique();
    }

    private static void MapMessages(ModelBuilder model)
    {
        model.Entity<MessageRow>().HasIndex(row => new { row.Channel, row.DueAt }).HasFilter("done_at IS NULL");
        model.Entity<MessageRow>().HasIndex(row => new { row.SchemeId, row.Account });
        model.Entity<AnnouncedRow>().HasKey(row => row.SchemeId);
        model.Entity<AnnouncedRow>().Property(row => row.SchemeId).ValueGeneratedNever();
        model.Entity<RemindedRow>().HasKey(row => row.SchemeId);
        model.Entity<RemindedRow>().Property(row => row.SchemeId).ValueGeneratedNever();
        model.Entity<PushSubscriptionRow>().HasIndex(row => new { row.SchemeId, row.Account });
        model.Entity<WebhookRow>().HasIndex(row => row.SchemeId);
    }

    private static void MapService(ModelBuilder model)
    {
        model.Entity<InstallationRow>().Property(row => row.Id).ValueGeneratedNever();
        model.Entity<OpenDayRow>().HasKey(row => row.SchemeId);
        model.Entity<OpenDayRow>().Property(row => row.SchemeId).ValueGeneratedNever();
        model.Entity<BidRow>().HasKey(row => new { row.SchemeId, row.Day, row.Account });
        model.Entity<CommuterRow>().HasKey(row => new { row.SchemeId, row.Id });
        model.Entity<CommuterRow>().Property(row => row.Id).UseCollation("C");
        model.Entity<CommuterRow>().HasIndex(row => new { row.SchemeId, row.Account }).IsUnique();
        model.Entity<CommuterRow>().HasIndex(row => row.SchemeId).HasFilter("strategy IS NOT NULL")
            .HasDatabaseName("commuters_with_own_strategy");
        model.Entity<VehicleRow>().HasKey(row => new { row.SchemeId, row.Code });
        model.Entity<VehicleRow>().Property(row => row.Code).UseCollation("C");
        model.Entity<VehicleRow>().HasIndex(row => new { row.SchemeId, row.Account });
        model.Entity<PlanRow>().HasKey(row => new { row.SchemeId, row.Account });
        model.Entity<TripRow>().HasKey(row => new { row.SchemeId, row.Account, row.Day, row.Round });
        model.Entity<TripRow>().HasIndex(row => new { row.SchemeId, row.Day });
        model.Entity<PauseRow>().HasKey(row => new { row.SchemeId, row.Account, row.FirstDay });
        model.Entity<LearningRow>().HasKey(row => new { row.SchemeId, row.Account });
        model.Entity<KeyRow>().HasIndex(row => row.Hash).IsUnique();
        model.Entity<KeyRow>().HasIndex(row => new { row.Scheme, row.Commuter });
        model.Entity<KeyRingRow>().HasKey(row => row.Position);
        model.Entity<KeyRingRow>().Property(row => row.Position).ValueGeneratedNever();
        model.Entity<SessionRow>().HasKey(row => row.Hash);
        model.Entity<SessionRow>().HasIndex(row => row.ExpiresAt);
        model.Entity<SessionRow>().HasIndex(row => row.Subject).HasFilter("subject IS NOT NULL");
        model.Entity<PendingRosterRow>().HasKey(row => new { row.Id, row.Part });
        model.Entity<ActionRow>().HasIndex(row => new { row.Scheme, row.Id });
        model.Entity<AdjustmentRow>().HasKey(row => new { row.SchemeId, row.IdempotencyKey });
        model.Entity<SelfCheckRow>().HasKey(row => new { row.SchemeId, row.Day, row.RoundIndex });
        model.Entity<SelfCheckRow>().HasIndex(row => row.Day).HasFilter("checked_at IS NULL")
            .HasDatabaseName("self_checks_to_do");

        model.Entity<MemberRow>().ToTable("cluster_members").HasKey(row => row.Address);
        model.Entity<MembershipVersionRow>().ToTable("cluster_version").Property(row => row.Id).ValueGeneratedNever();
        model.Entity<MembershipVersionRow>().HasData(new MembershipVersionRow(1, 0));
    }
}
