using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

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

    private static ReadOnlySpan<byte> Magic => "snabpak1"u8;

    /// <summary>Null for a file that is not a packed bundle.</summary>
    public static PackTrailer? Read(SafeFileHandle file)
    {
        Span<byte> bytes = stackalloc byte[Size];
        var start = RandomAccess.GetLength(file) - Size;
        if (start < 0 || RandomAccess.Read(file, bytes, start) != Size || !bytes.EndsWith(Magic))
            return null;
        var length = BinaryPrimitives.ReadInt64LittleEndian(bytes);
        return length > 0 && length <= start ? new PackTrailer(start - length, length, bytes[8..24].ToArray()) : null;
    }

    public void WriteTo(Stream stream)
    {
        Span<byte> length = stackalloc byte[8];
        BinaryPrimitives.WriteInt64LittleEndian(length, ArchiveLength);
        stream.Write([.. length, .. Hash, .. Magic]);
    }
}
