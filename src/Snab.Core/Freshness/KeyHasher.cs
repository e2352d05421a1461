using System.Buffers;
using System.Runtime.InteropServices;
using Blake3;
using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>Hashes texts and files so that no two lists of them give the same bytes, and every clone gives the same.</summary>
internal sealed class KeyHasher(ProjectRoot project)
{
    private const int UsualNameBytes = 48;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public string Key => Convert.ToHexStringLower(Hasher.Hash(_bytes.WrittenSpan).AsSpan());

    public void Add(ReadOnlySpan<char> text)
    {
        var room = _bytes.GetSpan(sizeof(int) + (text.Length * 3));
        var length = OsText.Encode(text, room[sizeof(int)..]);
        MemoryMarshal.Write(room, length);
        _bytes.Advance(sizeof(int) + length);
    }

    public void Add(FileListing listing, ReadOnlySpan<Hash> digests)
    {
        var (files, links) = listing;
        Add($"{files.Count} {links.Count}");
        _bytes.Write(Hasher.Hash(MemoryMarshal.AsBytes(digests)).AsSpan());
        _ = _bytes.GetSpan((files.Count * UsualNameBytes) + 1024);
        foreach (var file in files)
            Add(project.NameOf(file));
        foreach (var (path, target) in links)
        {
            Add(project.NameOf(path));
            Add(project.Marked(target));
        }
    }
}
