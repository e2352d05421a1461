using System.Buffers.Binary;
using System.IO.Hashing;

namespace Snab.Core.Platform;

/// <summary>
/// A private, bounded folder of entries that only save time. An entry carries its own checksum, so a damaged
/// one reads as absent, and no failure here ever reaches the user.
/// </summary>
internal sealed class UserCache(string? folder)
{
    // A workspace needs two entries for each task with files.
    private const int MaxEntries = 32_768;
    private const int LargeEntryBytes = 512 * 1024;
    private const int MaxBytes = 128 * 1024 * 1024;
    private const int ChecksumBytes = sizeof(ulong);

    /// <summary>snab's cache folder for this user, or null when the user has no home.</summary>
    public static string? Root
    {
        get
        {
            if (Folders.FromVariable("XDG_CACHE_HOME") is { } xdg)
                return Path.Join(xdg, "snab");
            if (ThisSystem.IsWindows)
                return Folders.FromVariable("LOCALAPPDATA") is { } local ? Path.Join(local, "snab", "cache") : null;
            return Folders.Home is { } home
                ? Path.Join(home, ThisSystem.IsMacOS ? "Library/Caches" : ".cache", "snab")
                : null;
        }
    }

    /// <summary>A file's name for any text.</summary>
    public static string KeyFor(string text) =>
        Convert.ToHexStringLower(XxHash128.Hash(System.Text.Encoding.UTF8.GetBytes(text)));

    public static UserCache Open(string section) => new(Root is { } root ? Path.Join(root, section) : null);

    /// <summary>The entry's content, or an empty segment.</summary>
    public ArraySegment<byte> Read(string key)
    {
        // An entry decides what runs, so one that another user could have put there is not read.
        var path = Path.Join(folder, key);
        if (
            folder is null
            || (FileStamp.IsComplete && FileStamp.Of(path)?.Owner != Libc.geteuid())
            || FileBytes.Tail(path, MaxBytes) is not { Length: > ChecksumBytes } bytes
        )
            return ArraySegment<byte>.Empty;
        var isWhole =
            BinaryPrimitives.ReadUInt64LittleEndian(bytes) == XxHash3.HashToUInt64(bytes.AsSpan(ChecksumBytes));
        return isWhole ? new ArraySegment<byte>(bytes)[ChecksumBytes..] : ArraySegment<byte>.Empty;
    }

    public void Write(string key, ReadOnlySpan<byte> content)
    {
        if (folder is null)
            return;
        var bytes = new byte[ChecksumBytes + content.Length];
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, XxHash3.HashToUInt64(content));
        content.CopyTo(bytes.AsSpan(ChecksumBytes));
        // A cache that cannot be written costs only time.
        Unless.Refused(() =>
        {
            CreateSection(folder);
            var isNew = !File.Exists(Path.Join(folder, key));
            AtomicFile.Write(Path.Join(folder, key), bytes, AtomicFile.Private);
            // Looking at every entry is slow, so only one new small entry in 256 leads to that.
            if (isNew && (bytes.Length > LargeEntryBytes || key.StartsWith("00", StringComparison.Ordinal)))
                DropOldest(folder);
        });
    }

    /// <summary>Makes a folder of the cache, and the cache's own.</summary>
    public static void CreateSection(string folder)
    {
        CreatePrivateFolder(Path.GetDirectoryName(folder)!);
        CreatePrivateFolder(folder);
    }

    public static void CreatePrivateFolder(string path)
    {
        if (ThisSystem.IsWindows)
            Directory.CreateDirectory(path);
        else
            Directory.CreateDirectory(path, AtomicFile.Private | UnixFileMode.UserExecute);
    }

    private static void DropOldest(string folder)
    {
        var entries = new DirectoryInfo(folder).GetFiles();
        Array.Sort(entries, (a, b) => b.LastWriteTimeUtc.CompareTo(a.LastWriteTimeUtc));
        long total = 0;
        for (var i = 0; i < entries.Length; i++)
        {
            total += entries[i].Length;
            if (i >= MaxEntries || (i > 0 && total > MaxBytes))
                entries[i].Delete();
        }
    }
}
