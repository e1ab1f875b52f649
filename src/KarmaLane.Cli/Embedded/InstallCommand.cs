namespace KarmaLane.Cli.Embedded;

/// <summary>The one command that installs PostgreSQL on a system.</summary>
internal static class InstallCommand
{
    // For systems whose plain package is too old, or does not exist.
    private const int Suggested = 16;

    private const string AddPostgresRepository =
        "sudo apt-get install postgresql-common && sudo /usr/share/postgresql-common/pgdg/apt.postgresql.org.sh";

    /// <param name="major">The database's version, or null for a new one.</param>
    /// <returns>Null for a system that is not known.</returns>
    public static string? For(OsRelease system, int? major)
    {
        var named = major ?? Suggested;
        if (system.IsLike("debian"))
        {
            // A release has one major version, which on Ubuntu 22.04 is 14. PostgreSQL's own repository has them all.
            var systemHasIt = major is null && system is not { Id: "ubuntu", Version: "22.04" };
            if (systemHasIt) return "sudo apt-get install postgresql";
            return $"{AddPostgresRepository} && sudo apt-get install postgresql-{named}";
        }

        if (system.IsLike("amzn")) return $"sudo dnf install postgresql{named}-server";
        if (system.IsLike("fedora"))
        {
            var hasModules = system.Version.Split('.')[0] is "8" or "9";
            return hasModules ? $"sudo dnf module install postgresql:{named}" : $"sudo dnf install postgresql{major}-server";
        }

        if (system.IsLike("suse")) return $"sudo zypper install postgresql{major}-server";
        if (system.IsLike("alpine")) return $"apk add postgresql{major}";
        if (system.IsLike("arch") && major is null) return "sudo pacman -S postgresql";
        return system.IsLike("macos") ? $"brew install postgresql@{named}" : null;
    }
}
