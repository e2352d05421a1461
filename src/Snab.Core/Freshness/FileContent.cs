using System.Buffers;
using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Freshness;

/// <summary>Reads sources and outputs, which may be pipes, may vanish, and may have names that are not UTF-8.</summary>
internal static class FileContent
{
    /// <summary>go-task's <c>CHECKSUM</c>: one XXH3 over each file's name and content.</summary>
    public static string GoTaskChecksum(IEnumerable<string> files)
    {
        var hash = new XxHash128();
        foreach (var file in files)
        {
            hash.Append(OsText.Encode(Path.GetFileName(file)));
            Read(file, hash.Append);
        }
        var sum = hash.GetCurrentHashAsUInt128();
        return $"{(ulong)(sum >> 64):x}{(ulong)sum:x}";
    }

    /// <summary>Gives the content to the sink, and returns the file's mode. Null when no file is there.</summary>
    public static UnixFileMode? Read(string path, ByteSink sink)
    {
        if (FileStamp.Of(path) is not { IsFolder: false } stamp)
            return null;
        var buffer = ArrayPool<byte>.Shared.Rent(64 * 1024);
        try
        {
            // Reading a pipe or a device, which has no size, would never end.
            if (stamp.Size == 0)
                return ThisSystem.IsWindows ? UnixFileMode.None : File.GetUnixFileMode(path);
            using var file = Open(path);
            for (long at = 0; RandomAccess.Read(file, buffer, at) is > 0 and var count; at += count)
                sink(buffer.AsSpan(0, count));
            return ThisSystem.IsWindows ? UnixFileMode.None : File.GetUnixFileMode(file);
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    // Only libc can open a name that is not UTF-8, and .NET words a failure better.
    public static SafeFileHandle Open(string path)
    {
        var descriptor = ThisSystem.IsWindows ? -1 : Libc.Open(path);
        return descriptor >= 0
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
    }
}
