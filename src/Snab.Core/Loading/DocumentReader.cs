using System.IO.Hashing;
using System.Runtime.InteropServices;
using Snab.Core.Loading.Remote;
using Snab.Core.Loading.Schema;
using Snab.Core.Platform;
using Snab.Core.Yaml;

namespace Snab.Core.Loading;

/// <summary>One file, parsed and checked against the schema.</summary>
internal sealed record Document(SourceFile File, YamlMap Root, Dialect Dialect)
{
    /// <summary>Null for a file on this machine.</summary>
    public RemoteAddress? Address { get; init; }
}

/// <summary>Reads the files of one load. A file that was sound before comes from the cache, unparsed and unchecked.</summary>
/// <param name="cache">Null reads everything afresh, and also reports what go-task lets pass.</param>
internal sealed class DocumentReader(UserCache? cache, List<Diagnostic> faults, ForeignKeys foreignKeys)
{
    private readonly List<(string Key, string Path)> _read = [];
    private readonly List<(string Key, YamlMap Root)> _fresh = [];

    /// <summary>The files that have been read, of the formats that let unknown keys pass.</summary>
    public List<Document> LaxFiles { get; } = [];

    public bool ChecksEverything => cache is null;

    /// <summary>These very files have been loaded together before, and nothing was wrong.</summary>
    public bool AreKnownSound => _fresh.Count == 0 && (_read.Count == 1 || Included.ContainsKey(CombinedKey));

    private string CombinedKey => UserCache.KeyFor(string.Concat(_read.Select(file => file.Key + file.Path)));

    private Dictionary<string, ArraySegment<byte>> Included => field ??= CheckedFiles.Read(cache, _read[0].Path);

    /// <summary>The format of the first file, as soon as it is known.</summary>
    public FileFormat? RootFormat { get; private set; }

    public Document Read(RemoteFile file, FileFormat expected) =>
        Read(TextDecoding.Decode(file.Address.Shown, file.Content), expected) with
        {
            Address = file.Address,
        };

    public Document Read(SourceFile file, FileFormat expected)
    {
        var key = KeyOf(file, expected);
        _read.Add((key, file.Path));
        var packed = _read.Count == 1 ? cache?.Read(key) ?? [] : Included.GetValueOrDefault(key, []);
        List<Diagnostic> found = [];
        var node = packed.Count > 0 ? YamlPacker.Unpack(packed, file) : YamlReader.Read(file, found);
        if (node is not YamlMap root)
            throw new SnabException(
                node.IsNull && (FileLocator.FormatByName(file.Path) ?? expected) == FileFormat.Taskfile
                    ? FailureKind.UnsupportedVersion
                    : FailureKind.InvalidFile,
                node.IsNull ? "the file is empty" : "the file must be a map of keys such as 'tasks'",
                node.Span,
                "'snab init' in an empty folder writes a small example"
            );
        var format = Dialect.FormatOf(file.Path, root, expected);
        RootFormat ??= format;
        var dialect = Dialect.Of(format, root);
        if (!dialect.RefusesUnknownKeys)
            LaxFiles.Add(new Document(file, root = foreignKeys.Without(root), dialect));
        if (packed.Count == 0)
        {
            found =
            [
                .. found.Select(fault => fault with { IsWarning = fault.IsWarning && dialect.IsTaskfile }),
                .. SchemaCheck.Run(root, dialect),
            ];
            faults.AddRange(found.Where(fault => !fault.IsWarning || !dialect.IsTaskfile || cache is null));
            _fresh.Add((key, root));
        }
        return new Document(file, root, dialect);
    }

    /// <summary>Caches what was read. Call it only when nothing was wrong, since a cached file is not checked again.</summary>
    public void Remember()
    {
        // Whether a key is dropped can depend on other files.
        if (cache is null || foreignKeys.Dropped.Count > 0)
            return;
        foreach (var (key, root) in _fresh.Where(file => !SpellsOutSecret(file.Root, isSecret: false)))
        {
            if (key == _read[0].Key)
                cache.Write(key, YamlPacker.Pack(root));
            if (_read.Count > 1)
                Included[key] = YamlPacker.Pack(root).ToArray();
        }
        if (_read.Count == 1)
            return;
        var inUse = Included.IntersectBy(_read.Select(file => file.Key), tree => tree.Key);
        CheckedFiles.Write(cache, _read[0].Path, new(inUse) { [CombinedKey] = [] });
    }

    private static string KeyOf(SourceFile file, FileFormat expected)
    {
        // The same text can be read as either format.
        var seed = BuildInfo.SourceHash + (int)(FileLocator.FormatByName(file.Path) ?? expected + 2);
        return Convert.ToHexStringLower(XxHash128.Hash(MemoryMarshal.AsBytes(file.Text.AsSpan()), seed));
    }

    // Most text is cached as its place in the file, but text with escapes or several lines is copied.
    private static bool SpellsOutSecret(YamlNode node, bool isSecret)
    {
        if (node is YamlScalar scalar)
            return isSecret && !YamlPacker.IsKeptByPlace(scalar);
        foreach (var item in (node as YamlList)?.Items ?? [])
        {
            if (SpellsOutSecret(item, isSecret))
                return true;
        }
        var map = node as YamlMap ?? YamlMap.Empty;
        isSecret |= map["secret"] is not null;
        foreach (var entry in map.Entries)
        {
            if (SpellsOutSecret(entry.Value, isSecret))
                return true;
        }
        return false;
    }
}
