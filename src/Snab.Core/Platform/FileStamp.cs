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
    /// <summary>Where this is false there is no owner, and some file systems give 0 as the change time or the inode.</summary>
    public static bool IsComplete => !ThisSystem.IsWindows;

    public static long Now => (DateTime.UtcNow - DateTime.UnixEpoch).Ticks * 100;

    /// <summary>The time that a file would get now. Linux takes it from a clock that lags by up to a tick.</summary>
    public static DateTime NowForFiles() =>
        ThisSystem.IsLinux ? DateTime.UnixEpoch.AddTicks(Libc.CoarseNow() / 100) : DateTime.UtcNow;

    /// <summary>Follows symbolic links. Null when nothing is there.</summary>
    public static FileStamp? Of(string path) => ThisSystem.IsWindows ? WindowsStamps.Of(path) : UnixStamps.Of(path);

    public static bool AreSameFile(string a, string b) =>
        a == b || (Of(a) is { Inode: not 0 } x && Of(b) is { } y && (x.Inode, x.Device) == (y.Inode, y.Device));
}
