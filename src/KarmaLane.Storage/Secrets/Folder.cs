using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace KarmaLane.Storage.Secrets;

public static class Folder
{
    /// <summary>Makes the renames within a folder outlast a power cut.</summary>
    public static void Flush(string path)
    {
        if (OperatingSystem.IsWindows()) return;
        using var folder = OpenInheritable(path);
        RandomAccess.FlushToDisk(folder);
    }

    /// <summary>Opens a folder on Unix, which .NET will not do, and leaves it open in child processes.</summary>
    public static SafeFileHandle OpenInheritable(string path)
    {
        const int ReadOnly = 0;
        var descriptor = Open(Encoding.UTF8.GetBytes($"{path}\0"), ReadOnly);
        return descriptor >= 0
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : throw new IOException($"{path} cannot be opened: {Marshal.GetLastPInvokeErrorMessage()}.");
    }

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
