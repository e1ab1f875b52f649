using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace KarmaLane.Benchmarks;

/// <summary>Exports and verifies a scheme with the real executable, and again when it has ten times the days.</summary>
internal sealed class AuditBenchmark(string executable, string folder)
{
    private const string Scheme = "benchmark";
    private const int Runs = 3;
    private const int SigTerm = 15;

    private readonly string _adminKey = RandomNumberGenerator.GetHexString(32);

    /// <param name="args">The executable, and then optionally the commuters and the smaller number of days.</param>
    public static async Task<int> Run(string[] args, TextWriter output)
    {
        var (commuters, days) = (Number(1, otherwise: 50_000), Number(2, otherwise: 5));
        var folder = Directory.CreateTempSubdirectory("karmalane-audit-");
        try
        {
            var benchmark = new AuditBenchmark(Path.GetFullPath(args[0]), folder.FullName);
            await benchmark.WithNode((api, _) => Enrol(api, commuters));
            output.WriteLine($"{commuters:N0} commuters, who all bid every day. Medians of {Runs} runs; memory is the resident peak.");
            var few = await benchmark.PlayAndAudit(days);
            output.WriteLine($"{days} days: {few}");
            var many = await benchmark.PlayAndAudit(9 * days);
            output.WriteLine($"{10 * days} days: {many}");
            output.WriteLine($"Export: {many.Export.Over(few.Export)}. Verify: {many.Verify.Over(few.Verify)}.");
            return 0;
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        int Number(int place, int otherwise) => place < args.Length ? int.Parse(args[place], CultureInfo.InvariantCulture) : otherwise;
    }

    private static async Task Enrol(HttpClient api, int commuters)
    {
        var auctions = new[] { new { id = "am7", from = "07:00", to = "08:00", capacity = commuters / 5 } };
        (await api.PutAsJsonAsync($"../{Scheme}", new { timeZone = "UTC", clock = "manual", auctions })).EnsureSuccessStatusCode();

        var (roster, random) = (new StringBuilder("id,auction,urgency\n"), new Random(1));
        for (var id = 1; id <= commuters; id++) roster.Append(CultureInfo.InvariantCulture, $"{id},am7,{random.NextDouble():0.0000}\n");
        (await api.PostAsync("commuters/import", new StringContent(roster.ToString()))).EnsureSuccessStatusCode();
    }

    private static async Task Play(HttpClient api, int days)
    {
        for (var day = 0; day < days; day++)
        {
            var date = (await Get($"../{Scheme}"))["openDay"];
            (await api.PostAsync($"days/{date}/close", null)).EnsureSuccessStatusCode();
        }

        // A self-check still to run would count towards the export's time and memory.
        while ((await Get("audit/self-check"))["passed"] is null) await Task.Delay(100);

        async Task<JsonNode> Get(string path) => (await api.GetFromJsonAsync<JsonNode>(path))!;
    }

    private static Cost Median(List<Cost> costs) =>
        new(costs.Select(cost => cost.Seconds).Order().ElementAt(Runs / 2), costs.Select(cost => cost.Bytes).Order().ElementAt(Runs / 2));

    /// <summary>The peak as last seen, because the system forgets it when the process ends.</summary>
    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private async Task<Audit> PlayAndAudit(int days)
    {
        await WithNode((api, _) => Play(api, days));
        var (zip, key) = (Path.Combine(folder, "export.zip"), "");
        List<Cost> exports = [], verifications = [];
        for (var run = 0; run < Runs; run++)
        {
            // The node does an export's work. It is a fresh one, so that its peak is not that of a settlement.
            await WithNode(async (api, node) =>
            {
                key = await api.GetStringAsync("audit/key");
                var url = api.BaseAddress!.GetLeftPart(UriPartial.Authority);
                var export = await Measure("audit", "export", "--url", url, "--scheme", Scheme, "--key", _adminKey, "--out", zip);
                exports.Add(export with { Bytes = export.Bytes + PeakOf(node) });
            });
            verifications.Add(await Measure("audit", "verify", zip, "--key", key.Trim()));
        }

        return new(new FileInfo(zip).Length, Median(exports), Median(verifications));
    }

    private async Task WithNode(Func<HttpClient, Process, Task> work)
    {
        const string Listening = "KarmaLane is listening on ";
        using var node = Start("serve", "--data", folder, "--urls", "http://127.0.0.1:0", "--rate-limit", "off");
        try
        {
            var line = "";
            while (!line.StartsWith(Listening, StringComparison.Ordinal))
            {
                line = await node.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The node did not start.");
            }

            _ = node.StandardOutput.ReadToEndAsync();
            using var api = new HttpClient { BaseAddress = new($"{line[Listening.Length..]}/v1/schemes/{Scheme}/") };
            (api.Timeout, api.DefaultRequestHeaders.Authorization) = (TimeSpan.FromMinutes(10), new("Bearer", _adminKey));
            await work(api, node);
        }
        finally
        {
            if (!node.HasExited && Signal(node.Id, SigTerm) == 0) await node.WaitForExitAsync();
        }
    }

    private async Task<Cost> Measure(params string[] arguments)
    {
        var (start, peak) = (Stopwatch.GetTimestamp(), 0L);
        using var command = Start(arguments);
        for (; !command.HasExited; await Task.Delay(10)) peak = Math.Max(peak, PeakOf(command));
        return command.ExitCode == 0
            ? new Cost(Stopwatch.GetElapsedTime(start).TotalSeconds, peak)
            : throw new InvalidOperationException($"karmalane {arguments[0]} {arguments[1]} failed.");
    }

    private Process Start(params string[] arguments)
    {
        // A database named by the environment may hold real schemes.
        var start = new ProcessStartInfo(executable, arguments) { RedirectStandardOutput = true };
        start.Environment.Remove("KARMALANE_DATABASE");
        start.Environment["KARMALANE_ADMIN_KEY"] = _adminKey;
        return Process.Start(start)!;
    }

    private sealed record Cost(double Seconds, long Bytes)
    {
        public string Over(Cost other) => $"{Seconds / other.Seconds:0.0} times the time and {(double)Bytes / other.Bytes:0.00} times the memory";

        public override string ToString() => $"{Seconds:0.00} s and {Bytes / 1e6:0} MB";
    }

    private sealed record Audit(long ZipBytes, Cost Export, Cost Verify)
    {
        public override string ToString() => $"a zip of {ZipBytes / 1e6:0.0} MB; export {Export}; verify {Verify}";
    }
}
