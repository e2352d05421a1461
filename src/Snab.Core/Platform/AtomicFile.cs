namespace Snab.Core.Platform;

/// <summary>
/// Writes beside the target and renames, so a reader, a kill or a full disk never meets half a file. The draft that a
/// kill leaves behind is removed by the next run that writes to that folder.
/// </summary>
internal static class AtomicFile
{
    public const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    public const UnixFileMode Executable = (UnixFileMode)0b111_101_101;

    private const string DraftPrefix = ".snab-";
    private const string DraftSuffix = ".tmp";

    private static readonly HashSet<string> SweptFolders = [];

    public static void Write(string path, byte[] content, UnixFileMode? mode = null, bool overwrite = true) =>
        Write(path, stream => stream.Write(content), mode, overwrite);

    public static void Write(string path, Action<Stream> write, UnixFileMode? mode = null, bool overwrite = true)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        RemoveAbandonedDrafts(folder);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!ThisSystem.IsWindows)
            options.UnixCreateMode = mode;
        while (!TryWrite(path, Path.Join(folder, NewDraftName()), options, write, overwrite)) { }
    }

    /// <summary>Removes the drafts that no live run is writing. It looks at each folder once, and never fails.</summary>
    public static void RemoveAbandonedDrafts(string folder)
    {
        lock (SweptFolders)
        {
            if (!SweptFolders.Add(folder))
                return;
        }
        // The drafts may be another user's, and the folder may not be there.
        foreach (var path in Unless.Unavailable(() => Directory.GetFiles(folder, $"{DraftPrefix}*{DraftSuffix}")) ?? [])
        {
            using var fileLock = IsDraft(path) ? FileLock.IfUnused(path) : null;
            if (fileLock is not null)
                Unless.Refused(() => File.Delete(path));
        }
    }

    /// <summary>Gives a file that cannot be deleted yet the name of a draft, which a later run removes.</summary>
    public static void Abandon(string path)
    {
        var draft = Path.Join(Path.GetDirectoryName(path), NewDraftName());
        File.Move(path, draft);
        // On Windows a young draft counts as one that is still being written.
        Unless.Refused(() => File.SetLastWriteTimeUtc(draft, DateTime.UtcNow.AddDays(-1)));
    }

    /// <summary>Whether the file has exactly the kind of name that a draft gets.</summary>
    public static bool IsDraft(string path)
    {
        var name = Path.GetFileName(path.AsSpan());
        if (!name.StartsWith(DraftPrefix) || !name.EndsWith(DraftSuffix))
            return false;
        var random = name[DraftPrefix.Length..^DraftSuffix.Length];
        return random.Length == 12
            && random.IndexOf('.') == 8
            && !random.ContainsAnyExcept("abcdefghijklmnopqrstuvwxyz012345.");
    }

    private static string NewDraftName() => DraftPrefix + Path.GetRandomFileName() + DraftSuffix;

    /// <summary>False when another run removed the draft in the moment before it was claimed.</summary>
    private static bool TryWrite(
        string path,
        string draft,
        FileStreamOptions options,
        Action<Stream> write,
        bool overwrite
    )
    {
        try
        {
            using var stream = new FileStream(draft, options);
            using var fileLock = FileLock.Shared(draft);
            if (fileLock is null)
                return false;
            write(stream);
            stream.Close();
            File.Move(draft, path, overwrite);
            return true;
        }
        // .NET reports a file-size limit as an argument out of range.
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            var reason = e switch
            {
                UnauthorizedAccessException => "permission denied",
                ArgumentOutOfRangeException => "the file would be too large",
                _ => e.Message.Replace($" : '{draft}'", "").Replace(draft, path),
            };
            throw new IOException($"cannot write {path}: {reason}", e);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }
}
