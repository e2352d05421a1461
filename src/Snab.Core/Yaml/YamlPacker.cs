using Snab.Core.Diagnostics;

namespace Snab.Core.Yaml;

/// <summary>
/// A node tree as bytes, for the cache. A scalar that stands in the file letter for letter is stored as its
/// place alone.
/// </summary>
internal static class YamlPacker
{
    private enum Kind : byte
    {
        List,
        Map,
        PlainInFile,
        QuotedInFile,
        Plain,
        Quoted,
    }

    public static byte[] Pack(YamlNode root)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Write(writer, root);
        return bytes.ToArray();
    }

    public static YamlNode Unpack(ArraySegment<byte> bytes, SourceFile file)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
        return Read(reader, file);
    }

    public static bool IsKeptByPlace(YamlScalar scalar) =>
        Written(scalar.Span, scalar.IsPlain).SequenceEqual(scalar.Text);

    private static void Write(BinaryWriter writer, YamlNode node)
    {
        writer.Write7BitEncodedInt(node.Span.Start);
        writer.Write7BitEncodedInt(node.Span.Length);
        switch (node)
        {
            case YamlList list:
                writer.Write((byte)Kind.List);
                writer.Write7BitEncodedInt(list.Items.Length);
                foreach (var item in list.Items)
                    Write(writer, item);
                break;
            case YamlMap map:
                writer.Write((byte)Kind.Map);
                writer.Write7BitEncodedInt(map.Entries.Length);
                foreach (var (key, value) in map.Entries)
                {
                    Write(writer, key);
                    Write(writer, value);
                }
                break;
            case YamlScalar scalar when IsKeptByPlace(scalar):
                writer.Write((byte)(scalar.IsPlain ? Kind.PlainInFile : Kind.QuotedInFile));
                break;
            case YamlScalar scalar:
                writer.Write((byte)(scalar.IsPlain ? Kind.Plain : Kind.Quoted));
                writer.Write(scalar.Text);
                break;
        }
    }

    private static YamlNode Read(BinaryReader reader, SourceFile file)
    {
        var span = new SourceSpan(file, reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
        switch ((Kind)reader.ReadByte())
        {
            case Kind.List:
                var items = new YamlNode[reader.Read7BitEncodedInt()];
                for (var i = 0; i < items.Length; i++)
                    items[i] = Read(reader, file);
                return new YamlList(span, items);
            case Kind.Map:
                var entries = new YamlEntry[reader.Read7BitEncodedInt()];
                for (var i = 0; i < entries.Length; i++)
                    entries[i] = new YamlEntry((YamlScalar)Read(reader, file), Read(reader, file));
                return new YamlMap(span, entries);
            case var kind:
                var isPlain = kind is Kind.Plain or Kind.PlainInFile;
                return new YamlScalar(
                    span,
                    kind >= Kind.Plain ? reader.ReadString() : Written(span, isPlain).ToString(),
                    isPlain
                );
        }
    }

    private static ReadOnlySpan<char> Written(SourceSpan span, bool isPlain)
    {
        var text = span.File!.Text.AsSpan(span.Start, span.Length);
        return isPlain || text.Length < 2 ? text : text[1..^1];
    }
}
