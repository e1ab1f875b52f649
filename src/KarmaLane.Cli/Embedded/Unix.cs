namespace KarmaLane.Cli.Embedded;

/// <summary>What the embedded database needs of a Unix file system.</summary>
internal static class Unix
{
    /// <summary>EWOULDBLOCK, which is how a file that another process has locked is reported.</summary>
    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>A folder that already exists keeps its permissions.</summary>
    public static void CreatePrivateFolder(string path)
    {
        if (OperatingSystem.IsWindows()) throw Unsupported();
        Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    /// <summary>Lets other accounts in, whatever the umask.</summary>
    public static void MakePublic(string path)
    {
        if (OperatingSystem.IsWindows()) throw Unsupported();
        File.SetUnixFileMode(path, (UnixFileMode)0b111_101_101);
    }

    private static CommandException Unsupported() =>
        new("The embedded database runs on Linux and macOS. On Windows, install PostgreSQL and give --database, or use WSL.");
}
