using System.Net.Http.Headers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using KarmaLane.Cli.Hosting;
using KarmaLane.Core;

namespace KarmaLane.Cli.Client;

/// <summary>The API, as an operator's commands use it.</summary>
internal sealed class ApiClient : IDisposable
{
    private static readonly Setting Url = new("--url", "URL", $"The service's address, {NodeSettings.DefaultUrls} by default.");
    private static readonly Setting Key = new("--key", "KEY", "Your key. The variable keeps it out of the shell's history.");
    private static readonly Option<bool> Json = new("--json") { Description = "Print the API's answer as JSON." };

    private static readonly JsonSerializerOptions Legible =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly HttpClient _http;
    private readonly ParseResult _parsed;
    private readonly CancellationToken _stop;

    private ApiClient(ParseResult parsed, CancellationToken stop)
    {
        var url = Uri.TryCreate((Url.Read(parsed) ?? NodeSettings.DefaultUrls).TrimEnd('/') + "/v1/", UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? address
            : throw Url.Wrong($"an address such as {NodeSettings.DefaultUrls}");
        (_parsed, _stop, _http) = (parsed, stop, new HttpClient { BaseAddress = url, Timeout = TimeSpan.FromMinutes(30) });
        if (Key.Read(parsed)?.Trim() is not { } key) return;
        _http.DefaultRequestHeaders.Authorization = key.All(character => character is >= ' ' and <= '~')
            ? new AuthenticationHeaderValue("Bearer", key)
            : throw Key.Wrong("one line of plain text");
    }

    public static Setting SchemeOption { get; } = new("--scheme", "ID", "The scheme.");

    public static Option<bool> DryRun { get; } = new("--dry-run") { Description = "Say what would change, and change nothing." };

    /// <summary>The path of the scheme that the command names.</summary>
    public string Scheme => $"schemes/{Uri.EscapeDataString(SchemeOption.Require(_parsed))}";

    /// <summary>Completes a command that makes requests, and shows the last answer either by <paramref name="show"/> or as JSON.</summary>
    public static Command Runs(Command command, Func<ApiClient, ParseResult, Task<JsonNode>> request, Action<JsonNode> show) =>
        Runs(command, request, (answer, _) => show(answer));

    public static Command Runs(
        Command command, Func<ApiClient, ParseResult, Task<JsonNode>> request, Action<JsonNode, ParseResult> show)
    {
        foreach (var option in new Option[] { SchemeOption, Url, Key, Json }) command.Add(option);
        command.SetAction(async (parsed, stop) =>
        {
            using var api = new ApiClient(parsed, stop);
            var answer = await request(api, parsed);
            if (parsed.GetValue(Json)) Console.WriteLine(answer.ToJsonString(Legible));
            else show(answer, parsed);
        });
        return command;
    }

    public async Task<JsonNode> Send(HttpMethod method, string path, HttpContent? body = null)
    {
        using var response = await Request(method, path, body);
        return await Read(response) ?? throw new CommandException($"{_http.BaseAddress} did not answer in JSON. Is --url right?");
    }

    /// <summary>For a command that takes <see cref="DryRun"/>.</summary>
    public async Task<JsonNode> SendOrPreview(HttpMethod method, string path, HttpContent body)
    {
        var previews = _parsed.GetValue(DryRun);
        var answer = await Send(method, path.With("dryRun", previews ? "true" : null), body);
        if (previews) await Console.Error.WriteLineAsync("This is a preview. Nothing was changed.");
        return answer;
    }

    /// <summary>A request whose answer is empty.</summary>
    public async Task Do(HttpMethod method, string path)
    {
        using var response = await Request(method, path, null);
        if (response.StatusCode != HttpStatusCode.NoContent) throw NotTheApi();
    }

    /// <summary>Every page of a list, as one.</summary>
    public async Task<JsonNode> List(string path, string? after = null)
    {
        JsonArray items = [];
        do
        {
            var page = await Send(HttpMethod.Get, path.With("after", after)) as JsonObject ?? throw NotTheApi();
            foreach (var item in page["items"] as JsonArray ?? throw NotTheApi()) items.Add(item?.DeepClone());
            after = page["next"]?.ToString();
        }
        while (after is not null);

        return new JsonObject { ["items"] = items, ["next"] = null };
    }

    /// <summary>Saves an answer under its name only once all of it has arrived.</summary>
    public async Task<long> Save(string path, FileInfo file)
    {
        using var response = await Request(HttpMethod.Get, path, null);
        var partial = file.FullName + ".partial";
        try
        {
            await using (var output = File.Create(partial)) await response.Content.CopyToAsync(output, _stop);
            File.Move(partial, file.FullName, overwrite: true);
            return new FileInfo(file.FullName).Length;
        }
        catch (HttpRequestException)
        {
            throw new CommandException("The download was cut off, and nothing was saved. Try again.");
        }
        finally
        {
            if (File.Exists(partial)) File.Delete(partial);
        }
    }

    public void Dispose() => _http.Dispose();

    private CommandException NotTheApi() => new($"{_http.BaseAddress} did not answer as KarmaLane does. Is --url right?");

    private async Task<HttpResponseMessage> Request(HttpMethod method, string path, HttpContent? body)
    {
        // Asking first lets the service refuse a large file before it is sent.
        using var request = new HttpRequestMessage(method, path) { Content = body, Headers = { ExpectContinue = body is StreamContent } };
        HttpResponseMessage response;
        try
        {
            response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, _stop);
        }
        catch (HttpRequestException error)
        {
            throw new CommandException($"Cannot reach {_http.BaseAddress}: {error.Message}");
        }

        if (response.IsSuccessStatusCode) return response;
        using (response)
        {
            var problem = await Read(response) as JsonObject;
            if (problem is not null && _parsed.GetValue(Json)) Console.WriteLine(problem.ToJsonString(Legible));

            // The detail sums up, and spells out only the first few of a file's bad rows.
            var rows = problem?["errors"]?.Deserialize<RowProblem[]>(JsonSerializerOptions.Web) ?? [];
            var detail = problem?["detail"]?.ToString() ?? $"{_http.BaseAddress} answered {(int)response.StatusCode} {response.ReasonPhrase}.";
            throw new CommandException(detail + string.Concat(rows.Skip(Refusal.SpelledRows).Select(row => $"\n{row}")));
        }
    }

    private async Task<JsonNode?> Read(HttpResponseMessage response)
    {
        try
        {
            return await JsonNode.ParseAsync(await response.Content.ReadAsStreamAsync(_stop), cancellationToken: _stop);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
