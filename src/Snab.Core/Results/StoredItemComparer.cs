using System.Buffers;
using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>Compares what is on disk with an item of a result.</summary>
internal static class StoredItemComparer
{
    public static bool IsAsStored(OutputFile output, ResultEntry entry, int index, OutputArea area)
    {
        var item = entry.Items[index];
        if (output.Kind != item.Kind)
            return false;
        if (item.Kind == EntryKind.Link)
            return Links.TargetOf(output.Path) == area.TargetOf(item);
        if (FileStamp.Of(output.Path)?.Size != item.Size)
            return false;
        if (!ThisSystem.IsWindows && (File.GetUnixFileMode(output.Path) ^ item.Mode).HasFlag(UnixFileMode.UserExecute))
            return false;
        if (item.Size == 0)
            return true;
        using var file = new FileStream(FileContent.Open(output.Path), FileAccess.Read, 0);
        var isSame = true;
        entry.CopyItem(index, stored =>
        {
            var present = ArrayPool<byte>.Shared.Rent(stored.Length);
            var count = file.ReadAtLeast(present.AsSpan(0, stored.Length), stored.Length, throwOnEndOfStream: false);
            isSame &= stored.SequenceEqual(present.AsSpan(0, count));
            ArrayPool<byte>.Shared.Return(present);
        });
        return isSame;
    }
}
