namespace Snab.TestSupport;

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = WithoutLinks(Directory.CreateTempSubdirectory("snab-test-").FullName);

    public string PathOf(string relative) => Path.GetFullPath(relative, Root);

    /// <summary>Writes a file and its folders. Text that starts with <c>#!</c> is made executable.</summary>
    public string Write(string relative, string text)
    {
        var path = PathOf(relative);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        if (text.StartsWith("#!", StringComparison.Ordinal) && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        return path;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    // On macOS the temporary folder sits behind a link, and `pwd` prints the target.
    private static string WithoutLinks(string path) =>
        OperatingSystem.IsMacOS() && path.StartsWith("/var/", StringComparison.Ordinal) ? "/private" + path : path;
}
