using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Snab.Core.Yaml;

/// <summary>Builds the node tree from YamlDotNet's events, within limits that stop a hostile file early.</summary>
internal sealed class YamlReader
{
    public const int MaxDepth = 100;
    public const int MaxAliasedNodes = 500_000;
    private const int MaxFaults = 100;
    private const int MaxAliasedText = 32 * 1024 * 1024;

    private readonly SourceFile _file;
    private readonly Parser _parser;
    private readonly LooseYaml _text;
    private readonly List<Diagnostic> _faults = [];
    private readonly Dictionary<AnchorName, Anchored> _anchors = [];
    private Weight _read;
    private Weight _aliased;
    private int _deepest;
    private int? _openFlow;

    private YamlReader(SourceFile file, LooseYaml text) =>
        (_file, _text, _parser) = (file, text, new Parser(new StringReader(text.Text)));

    private int LastEnd => (int)(_parser.Current?.End.Index ?? 0);

    public static YamlNode Read(SourceFile file)
    {
        List<Diagnostic> faults = [];
        var root = Read(file, faults);
        return faults.Count == 0 ? root : throw new SnabException(FailureKind.InvalidFile, faults);
    }

    /// <summary>Faults after which reading can go on are added to <paramref name="faults"/>; those that go-task lets pass are warnings.</summary>
    public static YamlNode Read(SourceFile file, List<Diagnostic> faults)
    {
        var text = new LooseYaml(file.Text);
        SnabException? first = null;
        while (true)
        {
            var reader = new YamlReader(file, text);
            try
            {
                var root = reader.ReadDocuments();
                faults.AddRange(reader._faults);
                return root;
            }
            catch (Exception e) when (e is YamlException or InvalidOperationException or ArgumentException)
            {
                // Mending a quote that was never meant to go on only moves the failure further down.
                var failure = first ?? reader.Explain(e);
                first ??= e.Message.Contains("wrong indentation", StringComparison.Ordinal) ? failure : null;
                if (!text.TryMend(e, reader._openFlow ?? reader.LastEnd))
                    throw failure;
            }
        }
    }

    private SnabException Explain(Exception failure)
    {
        var at = failure is YamlException { End.Index: > 0 } yaml ? yaml : null;
        var slip = YamlSlips.Explain(
            _file,
            _text.InOriginal(at?.Start.Index ?? LastEnd),
            _text.InOriginal(at?.End.Index ?? LastEnd),
            failure is YamlException ? failure.Message : null
        );
        return new SnabException(FailureKind.InvalidFile, Diagnostic.InFileOrder([.. _faults, slip]));
    }

    private YamlNode ReadDocuments()
    {
        YamlNode root = new YamlScalar(new SourceSpan(_file, 0, 0), "", isPlain: true);
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            var document = ReadNode(0);
            _parser.Consume<DocumentEnd>();
            if (root.IsNull)
                root = document;
            else if (!document.IsNull)
                _faults.Add(
                    new Diagnostic("a second YAML document starts here", document.Span, "remove the --- line above it")
                    {
                        IsWarning = true,
                    }
                );
        }
        return root;
    }

    private YamlNode ReadNode(int depth)
    {
        var next = _parser.Consume<ParsingEvent>();
        if (next is AnchorAlias alias)
            return ReadAlias(alias, depth);
        if (depth > MaxDepth)
            throw TooDeep(next);
        var (before, deepestBefore) = (_read, _deepest);
        var outerFlow = _openFlow;
        if (next is SequenceStart { Style: SequenceStyle.Flow } or MappingStart { Style: MappingStyle.Flow })
            _openFlow ??= (int)next.Start.Index;
        _deepest = depth;
        _read += new Weight(1, (next as Scalar)?.Value.Length ?? 0);
        YamlNode node = next switch
        {
            Scalar scalar => ReadScalar(scalar),
            SequenceStart => ReadList(next, depth),
            MappingStart => ReadMap(next, depth),
            _ => throw new YamlException(next.Start, next.End, "a value is missing"),
        };
        if (next is NodeEvent { Anchor: { IsEmpty: false } anchor })
            _anchors[anchor] = new Anchored(
                node,
                new Weight(_read.Nodes - before.Nodes, _read.Text - before.Text),
                _deepest - depth
            );
        (_deepest, _openFlow) = (Math.Max(_deepest, deepestBefore), outerFlow);
        return node;
    }

    private YamlScalar ReadScalar(Scalar scalar)
    {
        if (scalar.Value.Contains('\0'))
            _faults.Add(
                new Diagnostic(
                    "this text holds a NUL character, which no command can take",
                    SpanOf(scalar),
                    "remove it"
                )
            );
        if (!scalar.Tag.IsEmpty && !scalar.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
            _faults.Add(
                new Diagnostic("YAML reads a leading ! as a tag, and drops it", SpanOf(scalar), YamlSlips.QuoteIt)
                {
                    IsWarning = true,
                }
            );
        if (scalar.Style == ScalarStyle.Plain && YamlSlips.CommentInQuotes(scalar.Value, SpanOf(scalar)) is { } cut)
            _faults.Add(cut);
        return new YamlScalar(
            SpanOf(scalar),
            scalar.Value,
            scalar.Style == ScalarStyle.Plain && scalar.Tag != "tag:yaml.org,2002:str"
        );
    }

    private YamlNode ReadAlias(AnchorAlias alias, int depth)
    {
        if (!_anchors.TryGetValue(alias.Value, out var anchored))
            throw new SnabException(
                FailureKind.InvalidFile,
                $"no anchor &{alias.Value} is defined before this point",
                SpanOf(alias),
                "if the * is part of a pattern or a cmd, put the text in quotes"
            );
        (_read, _aliased) = (_read + anchored.Weight, _aliased + anchored.Weight);
        if (_aliased.Nodes > MaxAliasedNodes || _aliased.Text > MaxAliasedText)
            throw new SnabException(
                FailureKind.InvalidFile,
                $"aliases expand past the limit of {MaxAliasedNodes:N0} values or 32 MiB",
                SpanOf(alias),
                "do not nest aliases so deeply"
            );
        _deepest = Math.Max(_deepest, depth + anchored.Height);
        return _deepest > MaxDepth ? throw TooDeep(alias) : anchored.Node;
    }

    private YamlList ReadList(ParsingEvent start, int depth)
    {
        List<YamlNode> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return new YamlList(SpanOf(start), [.. items]);
    }

    private YamlMap ReadMap(ParsingEvent start, int depth)
    {
        var entries = new OrderedDictionary<string, YamlEntry>();
        HashSet<string>? merged = null;
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var (keyNode, value) = (ReadNode(depth + 1), ReadNode(depth + 1));
            if (keyNode is not YamlScalar key)
                _faults.Add(YamlSlips.UnquotedTemplate(SpanOf(start)));
            else if (key is { Text: "<<", IsPlain: true })
                (merged ??= []).UnionWith(
                    MergedEntries(value)
                        .Where(entry => entries.TryAdd(entry.Key.Text, entry))
                        .Select(entry => entry.Key.Text)
                );
            else
            {
                if (
                    entries.TryGetValue(key.Text, out var first)
                    && merged?.Remove(key.Text) != true
                    && _faults.Count < MaxFaults
                )
                    _faults.Add(YamlSlips.DuplicateKey(key, _file.Locate(first.Key.Span.Start).Line));
                entries[key.Text] = new YamlEntry(key, value);
            }
        }
        return new YamlMap(SpanOf(start), [.. entries.Values]);
    }

    private IEnumerable<YamlEntry> MergedEntries(YamlNode value)
    {
        YamlNode[] sources = value is YamlList list ? list.Items : [value];
        if (!Array.TrueForAll(sources, source => source is YamlMap))
            _faults.Add(
                new Diagnostic("<< can merge only maps", value.Span, "write <<: *name, where &name stands before a map")
            );
        return sources.OfType<YamlMap>().SelectMany(map => map.Entries);
    }

    private SnabException TooDeep(ParsingEvent at) =>
        new(FailureKind.InvalidFile, $"values nest deeper than the limit of {MaxDepth} levels", SpanOf(at));

    private SourceSpan SpanOf(ParsingEvent at)
    {
        var start = Math.Min(_text.InOriginal(at.Start.Index), _file.Text.Length);
        var length = Math.Clamp(_text.InOriginal(at.End.Index) - start, 0, _file.Text.Length - start);
        return new SourceSpan(_file, start, length);
    }

    private readonly record struct Weight(long Nodes, long Text)
    {
        public static Weight operator +(Weight a, Weight b) => new(a.Nodes + b.Nodes, a.Text + b.Text);
    }

    private sealed record Anchored(YamlNode Node, Weight Weight, int Height);
}
