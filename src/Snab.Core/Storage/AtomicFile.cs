namespace Snab.Core.Storage;

/// <summary>Writes beside the target and renames, so a reader, a kill or a full disk never meets half a file.</summary>
internal static class AtomicFile
{
    public const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    public const UnixFileMode Executable = (UnixFileMode)0b111_101_101;

    public static void Write(string path, byte[] content, UnixFileMode? mode = null, bool overwrite = true) =>
        Write(path, stream => stream.Write(content), mode, overwrite);

    public static void Write(string path, Action<Stream> write, UnixFileMode? mode = null, bool overwrite = true)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var temporary = Path.Combine(folder, $".snab-{Path.GetRandomFileName()}.tmp");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = mode;
        var stream = new FileStream(temporary, options);
        try
        {
            using (stream)
                write(stream);
            File.Move(temporary, path, overwrite);
        }
        catch
        {
            File.Delete(temporary);
            throw;
        }
    }
}
