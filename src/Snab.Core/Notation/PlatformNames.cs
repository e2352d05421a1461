namespace Snab.Core.Notation;

/// <summary>The names that Go has for systems and architectures.</summary>
internal static class PlatformNames
{
    // go-task accepts __test__ as a system and as an architecture that no machine has.
    private const string Systems =
        "__test__ aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris "
        + "wasip1 windows zos";

    private const string Architectures =
        "__test__ 386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le "
        + "ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm";

    public static IEnumerable<string> All => $"{Systems} {Architectures}".Split(' ');

    public static TargetPlatform? Parse(string text) =>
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

    private static bool IsIn(string names, string name) => names.Split(' ').Contains(name);
}
