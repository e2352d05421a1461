using System.IO.Enumeration;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace Snab.Core.Platform;

internal enum EntryKind
{
    File,
    Folder,
    Link,
}

internal delegate void EntryVisitor(ReadOnlySpan<char> name, EntryKind kind);

/// <summary>Lists a folder. On Linux it goes around .NET, which loses the names that are not UTF-8.</summary>
internal static unsafe class FolderListing
{
    /// <summary>What is not a folder, is gone or cannot be read has no entries.</summary>
    public static void Read(string folder, EntryVisitor visit)
    {
        if (ThisSystem.IsLinux)
            ReadWithLibc(folder, visit);
        else
            ReadPortably(folder, visit);
    }

    private static void ReadWithLibc(string folder, EntryVisitor visit)
    {
        // The layout of struct dirent, and its values for d_type. See readdir(3).
        const int TypeOffset = 18;
        const int NameOffset = 19;
        const byte Unknown = 0;
        const byte Folder = 4;
        const byte Link = 10;

        var listing = Libc.OpenFolder(folder);
        if (listing == 0)
            return;
        try
        {
            Span<char> buffer = stackalloc char[256];
            for (byte* entry; (entry = Libc.readdir(listing)) is not null; )
            {
                var bytes = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(entry + NameOffset);
                var status = Utf8.ToUtf16(bytes, buffer, out _, out var length, replaceInvalidSequences: false);
                var name =
                    status == System.Buffers.OperationStatus.Done ? buffer[..length] : OsText.Decode(bytes).AsSpan();
                if (name is "." or "..")
                    continue;
                var kind = entry[TypeOffset] switch
                {
                    Folder => EntryKind.Folder,
                    Link => EntryKind.Link,
                    Unknown => KindOf(Path.Join(folder, name)),
                    _ => EntryKind.File,
                };
                visit(name, kind);
            }
        }
        finally
        {
            _ = Libc.closedir(listing);
        }
    }

    private static void ReadPortably(string folder, EntryVisitor visit)
    {
        static (string Name, EntryKind Kind) Describe(ref FileSystemEntry entry)
        {
            var kind = entry.IsDirectory ? EntryKind.Folder : EntryKind.File;
            var mayBeLink = entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
            return (entry.FileName.ToString(), mayBeLink ? KindOf(entry.ToFullPath()) : kind);
        }

        try
        {
            var everything = new EnumerationOptions { AttributesToSkip = 0, IgnoreInaccessible = true };
            foreach (var (name, kind) in new FileSystemEnumerable<(string, EntryKind)>(folder, Describe, everything))
                visit(name, kind);
        }
        catch (IOException) { }
    }

    private static EntryKind KindOf(string path)
    {
        if (Links.TargetOf(path) is not null)
            return EntryKind.Link;
        return FileStamp.Of(path) is { IsFolder: true } ? EntryKind.Folder : EntryKind.File;
    }
}
