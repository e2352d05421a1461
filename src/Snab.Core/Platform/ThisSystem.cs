using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Snab.Core.Platform;

/// <summary>The one place that asks which system this is. The native compiler drops the code for the others.</summary>
internal static class ThisSystem
{
    private static UnixFileMode? _umask;

    /// <summary>
    /// The calls that only Linux has are used, such as inotify and /proc. A build with <c>OTHER_UNIX</c> does
    /// without them, so that tests on Linux take the path that macOS takes.
    /// </summary>
    [SupportedOSPlatformGuard("linux")]
#if OTHER_UNIX
    public static bool IsLinux => false;
#else
    public static bool IsLinux => OperatingSystem.IsLinux();
#endif

    /// <summary>It has no file modes, no signals but Ctrl-C, and backslashes in paths.</summary>
    [SupportedOSPlatformGuard("windows")]
    public static bool IsWindows => OperatingSystem.IsWindows();

    public static bool IsMacOS => OperatingSystem.IsMacOS();

    /// <summary><see cref="Abi"/> and the layouts of libc's structures are right for this system.</summary>
    public static bool IsSupported =>
        IsWindows
        || ((IsMacOS || OperatingSystem.IsLinux()) && Environment.Is64BitProcess && Architecture != "ppc64le");

    public static string ProgramExtension => IsWindows ? ".exe" : "";

    /// <summary>For a table of environment variables, whose names have no case on Windows. Null compares exactly.</summary>
    public static IEqualityComparer<string>? VariableNames => IsWindows ? StringComparer.OrdinalIgnoreCase : null;

    /// <summary>For the names of files and of environment variables.</summary>
    public static bool AreSameName(string one, string other) =>
        IsWindows ? one.Equals(other, StringComparison.OrdinalIgnoreCase) : one == other;

    /// <summary>A path as a cmd gets it. Windows takes slashes too, and to bash a backslash is an escape.</summary>
    [return: NotNullIfNotNull(nameof(path))]
    public static string? WithSlashes(string? path) => IsWindows ? path?.Replace('\\', '/') : path;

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

    /// <summary>Read once, which must be before any thread may make a file or start a process.</summary>
    public static UnixFileMode Umask => (_umask ??= IsWindows ? UnixFileMode.None : Libc.ReadUmask());
}
