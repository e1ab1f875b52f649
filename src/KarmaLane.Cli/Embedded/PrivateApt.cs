namespace KarmaLane.Cli.Embedded;

/// <summary>apt with the system's sources and keys, but with lists and downloads of its own, so that it needs no root.</summary>
/// <param name="programs">The folder that holds apt-get and apt-cache.</param>
internal sealed class PrivateApt(string scratch, string programs)
{
    // Read after the system's own settings, whose hooks expect root and change the system.
    private const string Settings = """
        #clear APT::Update;
        #clear APT::Install;
        #clear AptCli::Hooks;
        #clear DPkg::Pre-Invoke;
        #clear DPkg::Post-Invoke;
        Debug::NoLocking "true";
        Acquire::Languages "none";
        Acquire::AllowInsecureRepositories "false";
        Acquire::AllowWeakRepositories "false";
        APT::Get::AllowUnauthenticated "false";
        APT::Get::force-yes "false";

        """;

    /// <returns>What went wrong, if anything did. One source that fails does not make the others useless.</returns>
    public async Task<string> Update(CancellationToken cancellation)
    {
        Directory.CreateDirectory($"{scratch}/lists/partial");
        Directory.CreateDirectory($"{scratch}/archives/partial");
        await File.WriteAllTextAsync($"{scratch}/apt.conf", Settings, cancellation);

        // Without this option, a source that cannot be reached counts as a success.
        var update = await Run("apt-get", ["update", "-o", "APT::Update::Error-Mode=any"], cancellation);
        return update.Succeeded ? "" : update.Output;
    }

    public async Task<string[]> PackagesStartingWith(string prefix, CancellationToken cancellation)
    {
        // dpkg's list would add packages that were installed once and that no source offers now.
        var names = await Run("apt-cache", ["pkgnames", prefix, "-o", "Dir::State::status=/dev/null"], cancellation);
        return names.Succeeded ? names.Output.Split(' ') : throw new CommandException(names.Output);
    }

    /// <summary>Downloads these packages, even if dpkg thinks them installed, and whatever they need that is not.</summary>
    /// <returns>The files.</returns>
    public async Task<string[]> Download(string[] packages, CancellationToken cancellation)
    {
        string[] arguments = ["install", "--download-only", "--reinstall", "--no-install-recommends", "--yes", .. packages];
        var download = await Run("apt-get", arguments, cancellation);
        if (!download.Succeeded) throw new CommandException(download.Output);
        return Directory.GetFiles($"{scratch}/archives", "*.deb");
    }

    private Task<Child> Run(string program, string[] arguments, CancellationToken cancellation)
    {
        string[] options =
        [
            "--config-file", $"{scratch}/apt.conf",
            "-o", $"Dir::State::Lists={scratch}/lists",
            "-o", $"Dir::State::extended_states={scratch}/extended_states",
            "-o", $"Dir::Cache={scratch}",
            "-o", $"Dir::Cache::archives={scratch}/archives",
            "-o", $"Dir::Log={scratch}",
        ];
        return Child.Run(Path.Join(programs, program), [.. options, .. arguments], cancellation);
    }
}
