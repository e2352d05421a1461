namespace Snab.Core.Platform;

/// <summary>Makes private files and folders in the system's temporary folder, and names that folder when it cannot.</summary>
internal static class TempFiles
{
    /// <summary>The path of a new, empty folder, which the caller removes.</summary>
    public static string CreateFolder()
    {
        try
        {
            return Directory.CreateTempSubdirectory("snab-").FullName;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unusable(e);
        }
    }

    /// <summary>Removes a folder from <see cref="CreateFolder"/>, unless Windows holds a file in it for a job or a virus scanner.</summary>
    public static void RemoveFolder(string folder) => Unless.Refused(() => Directory.Delete(folder, recursive: true));

    /// <summary>A file that is gone once it is closed, even by a kill.</summary>
    public static FileStream CreateNamelessFile()
    {
        var path = Path.Join(Path.GetTempPath(), $"snab-{Path.GetRandomFileName()}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 0,
        };
        if (ThisSystem.IsWindows)
            options.Options = FileOptions.DeleteOnClose;
        else
            options.UnixCreateMode = AtomicFile.Private;
        try
        {
            var stream = new FileStream(path, options);
            if (!ThisSystem.IsWindows)
                File.Delete(path);
            return stream;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unusable(e);
        }
    }

    /// <summary>The error for a write to the temporary folder that failed.</summary>
    public static Refusal Unusable(Exception cause)
    {
        var folder = Path.TrimEndingDirectorySeparator(Path.GetTempPath());
        var reason = cause is UnauthorizedAccessException ? "permission denied" : cause.Message;
        if (!Directory.Exists(folder))
            reason = "there is no such folder";
        return new Refusal(
            $"cannot write to the temporary folder {folder}: {reason}",
            $"set {(ThisSystem.IsWindows ? "TMP" : "TMPDIR")} to a folder that you can write to"
        );
    }
}
