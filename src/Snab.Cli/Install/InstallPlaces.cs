using Snab.Core.Diagnostics;
using Snab.Core.Native;
using Snab.Core.Storage;

namespace Snab.Cli.Install;

internal static class InstallPlaces
{
    private const string SystemBin = "/usr/local/bin";

    public static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Select(Path.TrimEndingDirectorySeparator);

    private static string? UserBin => Folders.Home is { } home ? Path.Join(home, ".local", "bin") : null;

    public static string DefaultBin()
    {
        const int MayWrite = 2;
        return !OperatingSystem.IsWindows() && Libc.access(SystemBin, MayWrite) == 0
            ? SystemBin
            : UserBin
                ?? throw new SnabException(
                    FailureKind.Other,
                    "there is no home folder to install into",
                    mend: "set HOME, or give --bin-dir"
                );
    }

    /// <summary>Where a launcher may have been put.</summary>
    public static IEnumerable<string> LikelyBins() =>
        new[] { SystemBin, UserBin }.OfType<string>().Concat(SearchPath).Distinct();

    /// <summary>The path of each shell's completion script, and of the man page under the key "man".</summary>
    public static Dictionary<string, string> Extras(string bin, string name)
    {
        var isSystem = bin is SystemBin or "/usr/bin";
        var share = isSystem
            ? Path.Join(Path.GetDirectoryName(bin), "share")
            : Folders.FromVariable("XDG_DATA_HOME") ?? InHome(".local/share");
        if (share is null || OperatingSystem.IsWindows())
            return [];
        var fish =
            !isSystem && (Folders.FromVariable("XDG_CONFIG_HOME") ?? InHome(".config")) is { } config
                ? Path.Join(config, "fish/completions")
                : Path.Join(share, "fish/vendor_completions.d");
        return new()
        {
            ["bash"] = Path.Join(share, "bash-completion/completions", name),
            ["zsh"] = Path.Join(share, "zsh/site-functions", "_" + name),
            ["fish"] = Path.Join(fish, name + ".fish"),
            ["man"] = Path.Join(share, "man/man1", name + ".1"),
        };
    }

    private static string? InHome(string path) => Folders.Home is { } home ? Path.Join(home, path) : null;
}
