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
        try
        {
            using (var stream = new FileStream(temporary, options))
                write(stream);
            File.Move(temporary, path, overwrite);
        }
        // .NET reports a file-size limit as an argument out of range.
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            var reason = e switch
            {
                UnauthorizedAccessException => "permission denied",
                ArgumentOutOfRangeException => "the file would be too large",
                _ => e.Message.Replace($" : '{temporary}'", "").Replace(temporary, path),
            };
            throw new IOException($"cannot write {path}: {reason}", e);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
