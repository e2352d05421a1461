using System.Buffers.Binary;
using System.Text;
using Snab.Core.Platform;

namespace Snab.Core.Loading;

/// <summary>The packed trees of all the files that one root file leads to, as one entry of the user's cache.</summary>
internal static class CheckedFiles
{
    private const int KeyBytes = 32;
    private const int HeadBytes = KeyBytes + sizeof(int);

    public static Dictionary<string, ArraySegment<byte>> Read(UserCache? cache, string rootFile)
    {
        Dictionary<string, ArraySegment<byte>> trees = [];
        for (var rest = cache?.Read(UserCache.KeyFor(rootFile)) ?? []; rest.Count > 0; )
        {
            var end = HeadBytes + BinaryPrimitives.ReadInt32LittleEndian(rest[KeyBytes..]);
            trees[Encoding.ASCII.GetString(rest[..KeyBytes])] = rest[HeadBytes..end];
            rest = rest[end..];
        }
        return trees;
    }

    public static void Write(UserCache cache, string rootFile, Dictionary<string, ArraySegment<byte>> trees)
    {
        using var entry = new BinaryWriter(new MemoryStream());
        foreach (var (key, tree) in trees)
        {
            entry.Write(Encoding.ASCII.GetBytes(key));
            entry.Write(tree.Count);
            entry.Write(tree);
        }
        cache.Write(UserCache.KeyFor(rootFile), ((MemoryStream)entry.BaseStream).ToArray());
    }
}
