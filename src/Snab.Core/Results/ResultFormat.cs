using System.Runtime.InteropServices;
using Blake3;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>Who wrote an output that was there when the cmds ended. That decides what a restore may do with it.</summary>
internal enum ItemAuthor : byte
{
    /// <summary>The item replaces whatever is there.</summary>
    ThisRun,

    /// <summary>The item replaces only a file that the task made.</summary>
    EarlierRun,

    /// <summary>The file may be anybody's, so it is never written, and must be there as it was.</summary>
    Unknown,
}

/// <summary>A file, folder or link of a result.</summary>
/// <param name="Name">From the project's folder, with slashes.</param>
internal sealed record ResultItem(string Name, EntryKind Kind, UnixFileMode Mode, long Size = 0)
{
    /// <summary>What a new file gets without a umask.</summary>
    public const UnixFileMode Plain = (UnixFileMode)0b110_110_110;

    /// <summary>Where a link leads.</summary>
    public string Target { get; init; } = "";

    /// <summary>The link was a whole path into the project, and <see cref="Target"/> is its part after the project's folder.</summary>
    public bool TargetIsInProject { get; init; }

    public ItemAuthor Author { get; init; }

    /// <summary>As state records it, so that a restore need not hash a file again.</summary>
    public Hash Digest { get; set; }

    /// <summary>No cmd chose the mode, so the umask of whoever restores the item applies to <see cref="Mode"/>.</summary>
    public bool FollowsUmask { get; init; }

    public UnixFileMode ModeHere => FollowsUmask ? Mode & ~ThisSystem.Umask : Mode;

    /// <summary>Takes the umask out of a mode that a new file, program or folder has by itself.</summary>
    public ResultItem ForAnyUmask()
    {
        var full = Mode.HasFlag(UnixFileMode.UserExecute) ? ResultFormat.Permissions : Plain;
        return Mode == (full & ~ThisSystem.Umask) ? this with { Mode = full, FollowsUmask = true } : this;
    }
}

/// <summary>
/// An entry is <see cref="Magic"/>, the content of each file, the cmds' output, an index, the index's place in 8 bytes,
/// the <see cref="BlockDigest"/> of all that, and the digest's signature. The index holds the key, so no entry
/// can stand in for another, then the items, then the digest of each.
/// </summary>
internal static class ResultFormat
{
    public const int TrailerSize = 2 * Hash.Size;
    public const int BufferSize = 64 * 1024;

    /// <summary>Neither setuid, setgid nor sticky.</summary>
    public const UnixFileMode Permissions = (UnixFileMode)0b111_111_111;

    private const int FollowsUmask = 0x8000;

    public static ReadOnlySpan<byte> Magic => "snab-result 2\n"u8;

    /// <summary>All zeros without a key.</summary>
    public static Hash Signature(Hash digest, string? signingKey)
    {
        if (signingKey is null)
            return default;
        using var derivation = Hasher.NewDeriveKey("snab result signature 1");
        derivation.Update(OsText.Encode(signingKey));
        using var signer = Hasher.NewKeyed(derivation.Finalize().AsSpan());
        signer.Update(digest.AsSpan());
        return signer.Finalize();
    }

    public static byte[] Index(string key, List<ResultItem> items, long place)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(key);
        writer.Write(items.Count);
        foreach (var item in items)
        {
            writer.Write(item.Name);
            writer.Write((byte)item.Kind);
            writer.Write((ushort)((int)item.Mode | (item.FollowsUmask ? FollowsUmask : 0)));
            writer.Write(item.Size);
            writer.Write(item.Target);
            writer.Write(item.TargetIsInProject);
            writer.Write((byte)item.Author);
        }
        items.ForEach(item => writer.Write(item.Digest.AsSpan()));
        writer.Write(place);
        return bytes.ToArray();
    }

    public static (string Key, List<ResultItem> Items) ReadIndex(byte[] index)
    {
        using var reader = new BinaryReader(new MemoryStream(index));
        try
        {
            var (key, count) = (reader.ReadString(), reader.ReadInt32());
            List<ResultItem> items = [];
            while (items.Count < count)
            {
                var (name, kind) = (reader.ReadString(), (EntryKind)reader.ReadByte());
                var (mode, size) = (reader.ReadUInt16(), reader.ReadInt64());
                if (kind is not (EntryKind.File or EntryKind.Folder or EntryKind.Link) || size < 0)
                    throw UnusableResult.Damaged;
                items.Add(
                    new(name, kind, (UnixFileMode)mode & Permissions, size)
                    {
                        FollowsUmask = (mode & FollowsUmask) != 0,
                        Target = reader.ReadString(),
                        TargetIsInProject = reader.ReadBoolean(),
                        Author = (ItemAuthor)reader.ReadByte(),
                    }
                );
            }
            foreach (var item in items)
                item.Digest = MemoryMarshal.Read<Hash>(reader.ReadBytes(Hash.Size));
            return (key, items);
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentOutOfRangeException)
        {
            throw UnusableResult.Damaged;
        }
    }
}

/// <summary>Why a result cannot be kept or restored. The task runs as if it had no <c>cache</c>.</summary>
internal sealed class UnusableResult(string reason) : Exception(reason)
{
    public static UnusableResult Damaged => new("it is damaged");
}
