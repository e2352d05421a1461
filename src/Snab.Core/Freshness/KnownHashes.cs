using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blake3;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Freshness;

/// <summary>Remembers the hashes of files, and reads only those whose stamp has changed since, as git's index does.</summary>
internal static class KnownHashes
{
    /// <summary>A hash for each file, in the same order.</summary>
    public static Hash[] Of(List<string> files, Func<string, Hash> hash, string cacheKey)
    {
        if (files.Count == 0)
            return [];
        var cache = UserCache.Open("digests");
        var stored = cache.Read(cacheKey);
        var isWhole = stored.Count % Unsafe.SizeOf<Entry>() == 0;
        ReadOnlySpan<Entry> Known() => isWhole ? MemoryMarshal.Cast<byte, Entry>(stored.AsSpan()) : [];
        var places = new Lazy<Dictionary<ulong, int>>(() => PlacesIn(Known()));
        var (entries, now) = (new Entry[files.Count], FileStamp.Now);
        Workers.ForEach(files.Count, i =>
        {
            var (stamp, place) = (TrustedStamp(files[i], now), i);
            var known = Known();
            var isKnown =
                stamp != 0
                && ((i < known.Length && known[i].Stamp == stamp) || places.Value.TryGetValue(stamp, out place));
            entries[i] = isKnown ? known[place] : new Entry { Hash = hash(files[i]), Stamp = stamp };
        });
        var bytes = MemoryMarshal.AsBytes(entries.AsSpan());
        if (!bytes.SequenceEqual(stored))
            cache.Write(cacheKey, bytes);
        return Array.ConvertAll(entries, entry => entry.Hash);
    }

    private static Dictionary<ulong, int> PlacesIn(ReadOnlySpan<Entry> entries)
    {
        Dictionary<ulong, int> places = new(entries.Length);
        for (var i = 0; i < entries.Length; i++)
            places[entries[i].Stamp] = i;
        return places;
    }

    // A file changed within the clock's last tick could change again and keep its stamp, so it gets none.
    private static ulong TrustedStamp(string path, long now)
    {
        const long Second = 1_000_000_000;
        if (FileStamp.Of(path) is not { Changed: not 0 } stamp)
            return 0;
        var clockStep = stamp.Changed % Second == 0 ? 2 * Second : Second / 10;
        if (now - stamp.Changed < clockStep)
            return 0;
        ReadOnlySpan<long> fields = [stamp.Size, stamp.Modified, stamp.Changed, (long)stamp.Inode, (long)stamp.Device];
        return XxHash3.HashToUInt64(
                MemoryMarshal.AsBytes(path.AsSpan()),
                (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(fields))
            ) | 1;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 8)]
    private struct Entry
    {
        public Hash Hash;
        public ulong Stamp;
    }
}
