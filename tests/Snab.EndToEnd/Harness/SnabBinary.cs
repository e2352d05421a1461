namespace Snab.EndToEnd.Harness;

/// <summary>The executable under test: the one in <c>SNAB_BINARY</c>, or else the ordinary build beside the tests.</summary>
internal static class SnabBinary
{
    private static readonly string? Named = Environment.GetEnvironmentVariable("SNAB_BINARY");

    public static string OrdinaryBuild { get; } =
        System.IO.Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "snab.exe" : "precompiled/snab");

    public static string Path { get; } =
        Named is { Length: > 0 } ? System.IO.Path.GetFullPath(Named, Repository.Root) : OrdinaryBuild;

    /// <summary>The ordinary build takes many times as long to start, so long tests run only in part on it.</summary>
    public static bool IsOrdinary => string.IsNullOrEmpty(Named);

    /// <summary>On the ordinary build, skips all but the same eighth of a class's tests.</summary>
    public static void RunSliceIfOrdinary()
    {
        var name = TestContext.Current.Test!.TestDisplayName;
        Assert.SkipWhen(
            IsOrdinary && name.Sum(letter => letter) % 8 != 0,
            "the ordinary build runs a slice: set SNAB_BINARY"
        );
    }

    /// <summary>Also for tests that start snab so often that the ordinary build would take too long.</summary>
    public static void RequireNative() => Assert.SkipWhen(IsOrdinary, "it needs the native binary: set SNAB_BINARY");
}
