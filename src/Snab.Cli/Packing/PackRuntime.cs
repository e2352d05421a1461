using System.Formats.Tar;
using System.IO.Compression;

namespace Snab.Cli.Packing;

/// <summary>The native snab that a packed program starts with.</summary>
internal sealed record PackRuntime(byte[] Bytes)
{
    public bool IsForWindows => Bytes is [(byte)'M', (byte)'Z', ..];

    public bool IsForMacOS => Bytes is [0xCF, 0xFA, 0xED, 0xFE, ..];

    // The native compiler keeps the names of assemblies. The launcher of a snab that needs .NET has only "snab.dll".
    private bool IsNativeSnab =>
        (IsForWindows || IsForMacOS || Bytes.AsSpan().StartsWith("\u007FELF"u8))
        && Bytes.AsSpan().IndexOf("Snab.Core"u8) >= 0;

    /// <param name="path">An executable or a release archive; null for this snab.</param>
    public static PackRuntime Read(string? path)
    {
        if (path is null && File.Exists(Path.Join(AppContext.BaseDirectory, "snab.dll")))
            throw new Refusal(
                "this snab needs .NET, so it cannot make an executable that does not",
                "use the native snab, from a release or from 'build.ps1 publish', or name it with --runtime"
            );
        var runtime = new PackRuntime(ExecutableIn(path ?? PackedBundle.OwnExecutable));
        return runtime.IsNativeSnab
            ? runtime
            : throw new Refusal(
                $"{path} is neither a native snab nor a whole archive with one",
                $"give --runtime the release archive of snab {Product.Version} for that system"
            );
    }

    private static byte[] ExecutableIn(string path)
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        try
        {
            return bytes switch
            {
                [0x1F, 0x8B, ..] => FromTar(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress)),
                [(byte)'P', (byte)'K', ..] => FromZip(new MemoryStream(bytes)),
                _ => PackTrailer.Read(path) is { } trailer ? bytes[..(int)trailer.ArchiveStart] : bytes,
            };
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException)
        {
            return [];
        }
    }

    private static byte[] FromTar(Stream stream)
    {
        using var tar = new TarReader(stream);
        while (tar.GetNextEntry() is { } entry)
        {
            if (Path.GetFileName(entry.Name) is "snab" or "snab.exe" && entry.DataStream is { } content)
                return ReadWhole(content, entry.Length);
        }
        return [];
    }

    private static byte[] FromZip(Stream stream)
    {
        using var zip = new ZipArchive(stream);
        var entry = zip.Entries.FirstOrDefault(entry => entry.Name is "snab" or "snab.exe");
        return entry is null ? [] : ReadWhole(entry.Open(), entry.Length);
    }

    private static byte[] ReadWhole(Stream content, long length)
    {
        var bytes = new byte[length];
        content.ReadExactly(bytes);
        return bytes;
    }
}
