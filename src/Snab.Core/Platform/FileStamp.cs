namespace Snab.Core.Platform;

/// <summary>What the file system says about a file. Times are nanoseconds since 1970.</summary>
/// <param name="Changed">The last change of content or metadata, which no user can set back.</param>
internal readonly record struct FileStamp(
    long Size,
    long Modified,
    long Changed,
    ulong Inode,
    ulong Device,
    uint Owner,
    bool IsFolder
)
{
    /// <summary>Where this is false there is no change time, inode or owner.</summary>
    public static bool IsComplete => ThisSystem.IsLinux;

    public static long Now => ToNanoseconds(DateTime.UtcNow);

    /// <summary>Follows symbolic links. Null when nothing is there.</summary>
    public static FileStamp? Of(string path)
    {
        if (IsComplete)
            return Libc.Stat(path) is { } s
                ? new(s.Size, s.Modified, s.Changed, s.Inode, s.Device, s.Owner, s.IsFolder)
                : null;
        var info = InfoOf(path);
        // .NET describes a link itself.
        if (info.Exists && info.Attributes.HasFlag(FileAttributes.ReparsePoint))
            info = InfoOf(Links.Resolve(info.FullName));
        return info.Exists
            ? new(
                (info as FileInfo)?.Length ?? 0,
                ToNanoseconds(info.LastWriteTimeUtc),
                0,
                0,
                0,
                0,
                info is DirectoryInfo
            )
            : null;
    }

    public static bool AreSameFile(string a, string b) =>
        a == b || (IsComplete && Of(a) is { } x && Of(b) is { } y && (x.Inode, x.Device) == (y.Inode, y.Device));

    private static FileSystemInfo InfoOf(string path) =>
        Directory.Exists(path) ? new DirectoryInfo(path) : new FileInfo(path);

    private static long ToNanoseconds(DateTime time) => (time - DateTime.UnixEpoch).Ticks * 100;
}
