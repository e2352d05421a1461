using System.Runtime.InteropServices;

namespace Snab.Core.Model;

/// <summary>An operating system, an architecture or both, by Go's names.</summary>
internal sealed record Platform(string? System, string? Architecture)
{
    // go-task accepts __test__ as a system and as an architecture that no machine has.
    private const string Systems =
        "__test__ aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris "
        + "wasip1 windows zos";

    private const string Architectures =
        "__test__ 386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le "
        + "ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm";

    public static IEnumerable<string> Names => $"{Systems} {Architectures}".Split(' ');

    public static string CurrentSystem =>
        OperatingSystem.IsWindows() ? "windows"
        : OperatingSystem.IsMacOS() ? "darwin"
        : OperatingSystem.IsFreeBSD() ? "freebsd"
        : "linux";

    public static string CurrentArchitecture =>
        RuntimeInformation.ProcessArchitecture switch
        {
            global::System.Runtime.InteropServices.Architecture.X64 => "amd64",
            global::System.Runtime.InteropServices.Architecture.X86 => "386",
            var other => other.ToString().ToLowerInvariant(),
        };

    public static Platform? Parse(string text) =>
        text.Split('/') switch
        {
            [var system] when IsIn(Systems, system) => new(system, null),
            [var architecture] when IsIn(Architectures, architecture) => new(null, architecture),
            [var system, var architecture] when IsIn(Systems, system) && IsIn(Architectures, architecture) => new(
                system,
                architecture
            ),
            _ => null,
        };

    /// <summary>An empty list admits every platform.</summary>
    public static bool AdmitThisMachine(IReadOnlyList<Platform> platforms) =>
        platforms.Count == 0
        || platforms.Any(p =>
            (p.System ?? CurrentSystem) == CurrentSystem
            && (p.Architecture ?? CurrentArchitecture) == CurrentArchitecture
        );

    private static bool IsIn(string names, string name) => names.Split(' ').Contains(name);
}
