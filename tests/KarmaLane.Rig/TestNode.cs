using System.Text.Json;
using System.Text.Json.Nodes;
using KarmaLane.Cli.Hosting;
using KarmaLane.People.Mail;
using KarmaLane.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace KarmaLane.Rig;

/// <summary>A whole node on a database of its own. Tests share one, each with a scheme of its own.</summary>
public class TestNode(Postgres postgres) : IAsyncLifetime
{
    public const string AdminKey = "an-admin-key-for-tests-only";

    /// <summary>Changes for <see cref="NewScheme"/>: a morning that closes the evening before, and an evening.</summary>
    public const string ThereAndBack = """
        { "rounds": [{ "id": "am", "name": "To work", "cutoff": "20:00", "dayBefore": true }, { "id": "pm", "cutoff": "14:00" }],
          "auctions": [
            { "id": "am7", "round": "am", "from": "07:00", "to": "08:00", "capacity": 2 },
            { "id": "am8", "round": "am", "from": "08:00", "to": "09:00", "capacity": 1 },
            { "id": "pm5", "round": "pm", "from": "17:00", "to": "18:00", "capacity": 1 }] }
        """;

    private Node? _node;

    public string Database { get; set; } = "";

    public string Folder { get; } = postgres.NewFolder();

    /// <summary>The node's wall clock. It follows the real one until it is set.</summary>
    public TestClock Clock { get; } = new();

    public WebSettings Web { get; set; } = new() { RateLimit = null };

    public MailSettings Mail { get; set; } = new();

    /// <summary>Services to use in place of the usual ones.</summary>
    public Action<IServiceCollection>? Replacements { get; init; }

    public string Url => _node!.Url;

    public IServiceProvider Services => _node!.Services;

    public Api Admin => new(Url, AdminKey);

    public virtual async ValueTask InitializeAsync()
    {
        if (Database == "") Database = await postgres.NewDatabase();
        var settings = new NodeSettings
        {
            ConnectionString = Database,
            DataFolder = Folder,
            Urls = "http://127.0.0.1:0",
            AdminKey = AdminKey,
            Web = Web,
            Mail = Mail,
            Alone = true,
            LogLevel = LogLevel.Warning,
        };
        _node = await Node.Start(settings, _ => { }, CancellationToken.None, services =>
        {
            services.AddSingleton<IClock>(Clock);
            Replacements?.Invoke(services);
        });
    }

    /// <summary>A scheme with the manual clock that opens on Monday 2027-03-01, with two places in am7 and one in am8.</summary>
    /// <param name="changes">Fields to add or replace.</param>
    /// <param name="commuters">Enrols c1, c2 and so on, with those account numbers.</param>
    public async Task<TestScheme> NewScheme(int commuters = 0, object? changes = null)
    {
        var scheme = new TestScheme(this, $"s{Guid.NewGuid():N}"[..12]);
        await scheme.Admin.Put("", Rules(changes)).Ok();
        await scheme.CreateKeys();
        if (commuters > 0) await scheme.Import("id\n" + string.Join('\n', Enumerable.Range(1, commuters).Select(number => $"c{number}"))).Ok();
        return scheme;
    }

    /// <param name="more">Further changes, made after the first.</param>
    public static JsonObject Rules(object? changes = null, object? more = null)
    {
        var rules = JsonNode.Parse("""
            { "timeZone": "America/Chicago", "clock": "manual", "firstDay": "2027-03-01", "auctions": [
              { "id": "am7", "from": "07:00", "to": "08:00", "capacity": 2 }, { "id": "am8", "from": "08:00", "to": "09:00", "capacity": 1 }] }
            """)!.AsObject();
        foreach (var each in (object?[])[changes, more])
        {
            var changed = each is string json ? JsonNode.Parse(json) : JsonSerializer.SerializeToNode(each ?? new { });
            foreach (var (field, value) in changed!.AsObject()) rules[field] = value?.DeepClone();
        }

        return rules;
    }

    public Task<object?> Sql(string sql) => Postgres.Run(Database, sql);

    public async Task Stop()
    {
        if (_node is not null) await _node.DisposeAsync();
        _node = null;
    }

    public virtual async ValueTask DisposeAsync()
    {
        await Stop();
        GC.SuppressFinalize(this);
    }
}

public sealed class TestClock : IClock
{
    private volatile object? _now;

    public void Set(Instant now) => _now = now;

    public void Set(string instant) => Set(NodaTime.Text.InstantPattern.General.Parse(instant).Value);

    public Instant GetCurrentInstant() => (Instant?)_now ?? SystemClock.Instance.GetCurrentInstant();
}
