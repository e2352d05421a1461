using System.Buffers;
using System.Runtime.InteropServices;
using Blake3;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Freshness;

/// <summary>Hashes texts and files so that no two lists of them give the same bytes, and every clone gives the same.</summary>
internal sealed class KeyHasher(ProjectRoot project)
{
    private const int UsualNameBytes = 48;
    private const int FilesInPart = 2048;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public string Key => Convert.ToHexStringLower(Hasher.Hash(_bytes.WrittenSpan).AsSpan());

    public void Add(ReadOnlySpan<char> text)
    {
        var room = _bytes.GetSpan(sizeof(int) + (text.Length * 3));
        var length = OsText.Encode(text, room[sizeof(int)..]);
        MemoryMarshal.Write(room, length);
        _bytes.Advance(sizeof(int) + length);
    }

    public void Add(Hash hash) => _bytes.Write(hash.AsSpan());

    public void Add(List<string> files, Hash[] digests)
    {
        Add($"{files.Count}");
        // Many thousands of files are worth every processor.
        var parts = new Hash[(files.Count + FilesInPart - 1) / FilesInPart];
        Workers.ForEach(
            parts.Length,
            part => parts[part] = HashOfPart(files, digests, part * FilesInPart),
            chunkSize: 1
        );
        Array.ForEach(parts, Add);
    }

    private Hash HashOfPart(List<string> files, Hash[] digests, int start)
    {
        var (part, count) = (new KeyHasher(project), Math.Min(FilesInPart, files.Count - start));
        _ = part._bytes.GetSpan((count * UsualNameBytes) + 1024);
        part.Add(Hasher.Hash(MemoryMarshal.AsBytes(digests.AsSpan(start, count))));
        for (var i = start; i < start + count; i++)
            part.Add(project.NameOf(files[i]));
        return Hasher.Hash(part._bytes.WrittenSpan);
    }
}
