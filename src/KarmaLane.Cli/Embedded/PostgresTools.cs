using KarmaLane.Storage.Secrets;

namespace KarmaLane.Cli.Embedded;

/// <summary>Runs PostgreSQL's programs on a folder. They refuse to run as root, so root runs them as another account.</summary>
/// <param name="Account">Null for the current user.</param>
internal sealed record PostgresTools(string Binaries, string? Account)
{
    public static async Task<PostgresTools> For(string binaries, string data, CancellationToken cancellation)
    {
        if (!Environment.IsPrivilegedProcess) return new(binaries, null);
        if (!OperatingSystem.IsLinux())
        {
            throw new CommandException("PostgreSQL does not run as root. Start as an ordinary user, or give --database.");
        }

        // A database stays with its owner, so that one start under sudo does not lock them out of it.
        var exists = File.Exists($"{data}/PG_VERSION");
        var owner = exists ? (await Child.Run("stat", ["-L", "-c", "%U", data], cancellation)).Output : "root";
        foreach (var account in new[] { owner, "postgres", "nobody" })
        {
            if (await Child.Run("id", ["-u", account], cancellation) is not { Succeeded: true, Output: not "0" }) continue;

            var tools = new PostgresTools(binaries, account);
            if (exists && account != owner) await tools.HandOver(data, cancellation);
            return tools;
        }

        throw new CommandException(
            "PostgreSQL does not run as root, and there is no account \"postgres\" or \"nobody\" to run it. Add one, or give --database.");
    }

    public async Task HandOver(string folder, CancellationToken cancellation)
    {
        if (Account is not null && await Child.Run("chown", ["-R", Account, $"{folder}/"], cancellation) is { Succeeded: false } chown)
        {
            throw new CommandException(
                $"PostgreSQL does not run as root, and its folder cannot be given to \"{Account}\": {chown.Output}. "
                + "Start as an ordinary user, choose another --data folder, or give --database.");
        }
    }

    /// <param name="arguments">Given the path by which the program can reach the folder.</param>
    public async Task<Child> Run(string program, string folder, Func<string, string[]> arguments, CancellationToken cancellation)
    {
        var path = Path.Join(Binaries, program);
        if (Account is null) return await Child.Run(path, arguments(folder), cancellation);

        // The account may have no way through the folders above, such as root's home. A descriptor that it inherits leads
        // straight in, and takes no capability, namespace or change to anyone's permissions.
        using var inherited = Folder.OpenInheritable(folder);
        return await Child.Run(path, arguments($"/proc/self/fd/{inherited.DangerousGetHandle()}"), cancellation, Account);
    }
}
