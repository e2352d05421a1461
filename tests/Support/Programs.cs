namespace Snab.TestSupport;

internal static class Programs
{
    /// <summary>The full path of a program on PATH. Skips the test where it is absent.</summary>
    public static string Require(string name)
    {
        var file = OperatingSystem.IsWindows() ? name + ".exe" : name;
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, file))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"{name} is not on PATH");
        return found;
    }
}
