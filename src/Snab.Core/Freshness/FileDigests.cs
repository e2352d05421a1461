using System.Runtime.InteropServices;
using Blake3;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Freshness;

/// <summary>The BLAKE3 hashes of files, each with its executable bit.</summary>
internal static class FileDigests
{
    /// <summary>A digest for each file, in the same order.</summary>
    /// <param name="cacheKey">Names this list of files in the user's cache.</param>
    public static Hash[] Of(List<string> files, string cacheKey) => KnownHashes.Of(files, Of, cacheKey);

    /// <summary>All zeros for a file that is gone.</summary>
    public static Hash Of(string path) => OfStart(path, long.MaxValue);

    /// <summary>The digest that the file had when it was that long.</summary>
    public static Hash OfStart(string path, long length)
    {
        using var hasher = Hasher.New();
        var mode = FileContent.Read(path, bytes =>
        {
            hasher.Update(bytes[..(int)Math.Clamp(length, 0, bytes.Length)]);
            length -= bytes.Length;
        });
        // The one bit of the mode that is the same in every clone.
        hasher.Update(mode?.HasFlag(UnixFileMode.UserExecute) == true ? "x"u8 : "-"u8);
        return mode is null ? default : hasher.Finalize();
    }

    /// <summary>For <c>method: timestamp</c>. Any other time is a change: a restored file is older, and clocks disagree.</summary>
    public static Hash[] OfStamps(List<string> files)
    {
        var digests = new Hash[files.Count];
        Workers.ForEach(files.Count, i => digests[i] = OfStamp(files[i]));
        return digests;
    }

    public static Hash OfStamp(string path)
    {
        var stamp = FileStamp.Of(path) ?? default;
        ReadOnlySpan<long> fields = [stamp.Modified, stamp.Size, 0, 0];
        return MemoryMarshal.Read<Hash>(MemoryMarshal.AsBytes(fields));
    }

    /// <summary>As much of a digest as state keeps. A time and a size are mixed, since each fills only part of its half.</summary>
    public static ulong Shortened(Hash digest)
    {
        var halves = MemoryMarshal.Cast<byte, ulong>(digest.AsSpan());
        return (halves[1] * 0x9E3779B97F4A7C15) ^ halves[0];
    }
}
