using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Snab.Core.Platform;

/// <summary>The one place that asks which system this is. The native compiler drops the code for the others.</summary>
internal static class ThisSystem
{
    /// <summary>Files, processes and the terminal are reached through libc and /proc, and not through .NET's classes.</summary>
    [SupportedOSPlatformGuard("linux")]
    public static bool IsLinux => OperatingSystem.IsLinux();

    /// <summary>It has no file modes, no signals but Ctrl-C, and backslashes in paths.</summary>
    [SupportedOSPlatformGuard("windows")]
    public static bool IsWindows => OperatingSystem.IsWindows();

    public static bool IsMacOS => OperatingSystem.IsMacOS();

    public static string ProgramExtension => IsWindows ? ".exe" : "";

    /// <summary>By Go's name, as <see cref="Architecture"/> is.</summary>
    public static string Name
    {
        get
        {
            if (IsWindows)
                return "windows";
            if (IsMacOS)
                return "darwin";
            return OperatingSystem.IsFreeBSD() ? "freebsd" : "linux";
        }
    }

    public static string Architecture =>
        RuntimeInformation.ProcessArchitecture switch
        {
            System.Runtime.InteropServices.Architecture.X64 => "amd64",
            System.Runtime.InteropServices.Architecture.X86 => "386",
            var other => other.ToString().ToLowerInvariant(),
        };

    /// <summary>An empty list admits every platform.</summary>
    public static bool IsAmong(IReadOnlyList<TargetPlatform> platforms) =>
        platforms.Count == 0
        || platforms.Any(one => (one.System ?? Name) == Name && (one.Architecture ?? Architecture) == Architecture);
}
