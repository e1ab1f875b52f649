using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace KarmaLane.Cli.Embedded;

/// <summary>What the embedded database needs of a Unix file system.</summary>
internal static class Unix
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>EWOULDBLOCK, which is how a file that another process has locked is reported.</summary>
    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>A folder that already exists keeps its permissions.</summary>
    public static void CreatePrivateFolder(string path)
    {
        if (OperatingSystem.IsWindows()) throw Unsupported();
        Directory.CreateDirectory(path, Private | UnixFileMode.UserExecute);
    }

    /// <summary>Lets other accounts in, whatever the umask.</summary>
    public static void MakePublic(string path)
    {
        if (OperatingSystem.IsWindows()) throw Unsupported();
        File.SetUnixFileMode(path, (UnixFileMode)0b111_101_101);
    }

    public static void WritePrivateFile(string path, string text)
    {
        if (OperatingSystem.IsWindows()) throw Unsupported();
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = Private };
        using var file = new FileStream(path, options);
        file.Write(Encoding.UTF8.GetBytes(text));
        file.Flush(flushToDisk: true);
    }

    /// <summary>Makes the renames within a folder outlast a power cut.</summary>
    public static void FlushFolder(string path)
    {
        using var folder = OpenInheritable(path);
        RandomAccess.FlushToDisk(folder);
    }

    /// <summary>Opens a folder, which .NET will not do, and leaves it open in child processes.</summary>
    public static SafeFileHandle OpenInheritable(string folder)
    {
        const int ReadOnly = 0;
        var descriptor = Open(Encoding.UTF8.GetBytes($"{folder}\0"), ReadOnly);
        return descriptor >= 0
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : throw new IOException($"{folder} cannot be opened: {Marshal.GetLastPInvokeErrorMessage()}.");
    }

    private static CommandException Unsupported() =>
        new("The embedded database runs on Linux and macOS. On Windows, install PostgreSQL and give --database, or use WSL.");

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
