using Npgsql;

namespace KarmaLane.Rig.Sites;

/// <summary>An installation: an empty database, a data folder, and the nodes that a test starts on them.</summary>
public sealed class Site(Postgres postgres, string database) : IDisposable
{
    private readonly List<Node> _nodes = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("karmalane-cluster-").FullName;

    public string Data => Path.Join(Folder, "data");

    public NpgsqlConnectionStringBuilder Address => new(postgres.Address(database).ConnectionString) { Pooling = true };

    public IReadOnlyList<Node> Nodes => _nodes;

    public static async Task<Site> On(Postgres postgres) =>
        new(postgres, new NpgsqlConnectionStringBuilder(await postgres.NewDatabase()).Database!);

    /// <summary>A node, not yet launched, that reaches the database over a wire of its own.</summary>
    public Node Add(params string[] options)
    {
        var (wire, address) = (new Wire(postgres), Address);
        address.Port = wire.Port;
        return Keep(new Node(Folder, ["--database", address.ConnectionString, "--data", Data, .. options], wire));
    }

    /// <summary>A node with these options and no others.</summary>
    public Node AddPlain(params string[] options) => Keep(new Node(Folder, options));

    public Task<List<T>> Query<T>(string sql) => postgres.Query<T>(database, sql);

    /// <summary>The connection strings of the database's owner, and of a role that has yet to be granted anything.</summary>
    public async Task<(string Owner, string Node)> CreateRoles()
    {
        await Query<int>($"""
            CREATE ROLE owner_{database} LOGIN PASSWORD '{Address.Password}';
            CREATE ROLE node_{database} LOGIN PASSWORD '{Address.Password}';
            ALTER DATABASE {database} OWNER TO owner_{database}
            """);
        return ($"{Address};Username=owner_{database}", $"{Address};Username=node_{database}");
    }

    public async Task<double> LastRewind() =>
        (await Query<double>("SELECT coalesce(extract(epoch FROM rewound_at), 0)::float8 FROM service.installation"))[0];

    public Task<List<string>> ActiveSilos() => Query<string>("SELECT address FROM service.cluster_members WHERE status = 3");

    public void Dispose()
    {
        _nodes.ForEach(node => node.Dispose());
        if (Cli.Embedded.EmbeddedPostgres.ConnectionStringIfRunning(Data) is not null) Postgres.Crash(Data).Wait();
        if (Environment.GetEnvironmentVariable("KARMALANE_KEEP_LOGS") is not { Length: > 0 }) Directory.Delete(Folder, recursive: true);
    }

    private Node Keep(Node node)
    {
        _nodes.Add(node);
        return node;
    }
}
