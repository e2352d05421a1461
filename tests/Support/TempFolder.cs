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

    // A shell that was hung up on may still be writing its history here.
    public void Dispose()
    {
        for (var attempt = 1; Directory.Exists(Root); attempt++)
        {
            try
            {
                Directory.Delete(Root, recursive: true);
            }
            catch (IOException) when (attempt < 100)
            {
                Thread.Sleep(50);
            }
        }
    }

    // On macOS the temporary folder sits behind a link, and `pwd` prints the target.
    private static string WithoutLinks(string path) =>
        OperatingSystem.IsMacOS() && path.StartsWith("/var/", StringComparison.Ordinal) ? "/private" + path : path;
}
