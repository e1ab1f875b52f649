using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;

namespace KarmaLane.Cli.Embedded;

/// <summary>PostgreSQL's postmaster.pid, whose first line is the server's process and whose fourth is its port.</summary>
internal sealed class PidFile(string folder)
{
    private readonly string _path = $"{folder}/postmaster.pid";

    // A copy of a live folder carries the original's pid file. This note of where the server was started tells them apart.
    private readonly string _startedIn = $"{folder}/karmalane.started-in";

    /// <summary>The port of the server that runs on this very folder, if one does.</summary>
    public int? LivePort() =>
        Lines(_path) is [var pid, _, _, var port, ..] && Lines(_startedIn).SequenceEqual([folder])
        && int.TryParse(pid, CultureInfo.InvariantCulture, out var process) && IsPostgres(process)
        && ushort.TryParse(port, CultureInfo.InvariantCulture, out var number) && IsListening(number)
            ? number
            : null;

    /// <summary>Readies a folder on which no server runs for a new one.</summary>
    public void Claim()
    {
        File.WriteAllLines(_startedIn, [folder]);

        // A dead server's id may now be a zombie's or a stranger's, which PostgreSQL takes for a live server. It knows that its
        // grandparent, this process, is none. The other lines stay: by them it checks that the old workers are gone.
        if (Lines(_path) is [_, _, ..] lines) File.WriteAllLines(_path, [$"{Environment.ProcessId}", .. lines[1..]]);
        else File.Delete(_path);
    }

    private static string[] Lines(string path)
    {
        try
        {
            return File.ReadAllLines(path);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return [];
        }
    }

    private static bool IsPostgres(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.ProcessName.StartsWith("postgres", StringComparison.Ordinal);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    private static bool IsListening(int port)
    {
        try
        {
            using var client = new TcpClient(AddressFamily.InterNetwork);
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
