using System.Diagnostics;
using System.Net.Http.Json;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using KarmaLane.Cli.Embedded;
using Npgsql;

namespace KarmaLane.Benchmarks.Harness;

/// <summary><c>karmalane serve</c> on its embedded PostgreSQL, with everything on but the rate limits.</summary>
internal sealed class LiveNode : IAsyncDisposable
{
    private const string Listening = "KarmaLane is listening on ";
    private const int SigTerm = 15;

    private readonly HttpClient _http = new() { Timeout = TimeSpan.FromMinutes(20) };
    private readonly string _folder;

    private LiveNode(string folder) =>
        (_folder, Process) = (folder, Published.Start(AdminKey, "serve", "--data", folder, "--urls", "http://127.0.0.1:0", "--rate-limit", "off"));

    public static string AdminKey { get; } = RandomNumberGenerator.GetHexString(32);

    public Process Process { get; }

    public string Url { get; private set; } = "";

    public static async Task<LiveNode> Start(Scratch data)
    {
        var node = new LiveNode(data.Folder);
        while (node.Url == "")
        {
            var line = await node.Process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The node did not start.");
            if (line.StartsWith(Listening, StringComparison.Ordinal)) node.Url = line[Listening.Length..];
        }

        _ = node.Process.StandardOutput.ReadToEndAsync();
        return node;
    }

    /// <param name="body">HTTP content as it is, and anything else as JSON.</param>
    /// <param name="key">The admin's, unless given.</param>
    public async Task<string> Send(HttpMethod method, string path, object? body = null, string? key = null)
    {
        using var request = new HttpRequestMessage(method, Url + path) { Headers = { Authorization = new("Bearer", key ?? AdminKey) } };
        if (body is not null) request.Content = body as HttpContent ?? JsonContent.Create(body);
        using var response = await _http.SendAsync(request);
        var answer = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? answer : throw new InvalidOperationException($"{method} {path} answered {answer}");
    }

    public async Task<JsonNode> Json(HttpMethod method, string path, object? body = null) => JsonNode.Parse(await Send(method, path, body))!;

    public async Task<object?> Sql(string sql)
    {
        await using var database = NpgsqlDataSource.Create($"{EmbeddedPostgres.ConnectionStringIfRunning(_folder)};Command Timeout=0");
        await using var command = database.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }

    public async Task<long> Disk() => (long)(await Sql("SELECT pg_database_size(current_database())"))!;

    public async ValueTask DisposeAsync()
    {
        if (!Process.HasExited && Signal(Process.Id, SigTerm) == 0) await Process.WaitForExitAsync();
        Process.Dispose();
        _http.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);
}
