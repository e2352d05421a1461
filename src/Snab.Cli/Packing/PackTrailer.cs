using System.Buffers.Binary;

namespace Snab.Cli.Packing;

/// <summary>
/// A packed bundle is snab's executable, then a zip archive, then this trailer: the archive's length (8 bytes,
/// little-endian), its XXH3-128 hash and the text <c>snabpak1</c>.
/// </summary>
internal sealed record PackTrailer(long ArchiveStart, long ArchiveLength, byte[] Hash)
{
    /// <summary>The entry that holds the program's name, a newline, and the path of its file.</summary>
    public const string ManifestName = "manifest";

    /// <summary>The folder of the archive that holds the packed files.</summary>
    public const string FilesFolder = "files/";

    private const int Size = 32;

    /// <summary>The name of the folder that the files are extracted to.</summary>
    public string Key => Convert.ToHexStringLower(Hash);

    private static ReadOnlySpan<byte> Magic => "snabpak1"u8;

    /// <summary>Null for a file that is not a packed bundle.</summary>
    public static PackTrailer? Read(string path)
    {
        if (FileBytes.Tail(path, Size) is not { Length: Size } bytes || !bytes.AsSpan().EndsWith(Magic))
            return null;
        var (length, end) = (BinaryPrimitives.ReadInt64LittleEndian(bytes), FileStamp.Of(path)?.Size - Size ?? 0);
        return length > 0 && length <= end ? new PackTrailer(end - length, length, bytes[8..24]) : null;
    }

    public void WriteTo(Stream stream)
    {
        Span<byte> length = stackalloc byte[8];
        BinaryPrimitives.WriteInt64LittleEndian(length, ArchiveLength);
        stream.Write([.. length, .. Hash, .. Magic]);
    }
}
