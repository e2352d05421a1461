using System.Security.Cryptography;
using Snab.Core.Loading.Decoding;
using Snab.Core.Loading.Remote;
using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Templates;
using Snab.Core.Yaml;

namespace Snab.Core.Loading;

/// <summary>Finds and reads the file behind an entry of <c>includes</c>.</summary>
internal sealed class IncludeResolver(DocumentReader reader, RemoteIncludes remote, string rootFile)
{
    private const int MaxIncludes = 5000;
    private const int MaxNamespaceSpellings = 1000;

    private readonly Dictionary<string, Document> _documents = [];
    private int _count;

    /// <summary>The local paths at which an include was looked for in vain.</summary>
    public List<string> Missing { get; } = [];

    /// <summary>Null for an optional file that is missing.</summary>
    public (Document, Inclusion)? Resolve(YamlEntry entry, DecodingContext context, Includer includer)
    {
        var fields = context.Open(entry.Value);
        var (written, dir) = (
            context.Template(entry.Value) ?? fields.Template("snabfile") ?? fields.Template("taskfile"),
            fields.Template("dir")
        );
        if ((written ?? dir) is not { Text: not "" } location)
            throw new SnabException(
                FailureKind.WrongShape,
                $"the include '{entry.Key.Text}' names no file",
                entry.Key.Span,
                "give it a path, or 'taskfile' or 'dir'"
            );
        if (
            ++_count > MaxIncludes
            || includer.Inclusion.Namespaces.Count > MaxNamespaceSpellings
            || includer.Inclusion.Chain.Count() > YamlReader.MaxDepth
        )
            throw new SnabException(
                FailureKind.InvalidFile,
                $"includes multiply past the limit of {MaxIncludes}, or nest too deeply",
                entry.Key.Span
            );

        var wanted = Render(location, includer);
        var pin = fields.Text("checksum") is { Length: > 0 } checksum ? checksum : null;
        var document =
            RemoteAddress.IsRemote(wanted) || includer.Document.Address is not null
                ? remote.Read(wanted, location.Span, includer.Document, pin, fields.Is("optional"))
                : ReadLocal(LocalPath(wanted, includer), location.Span, fields, pin);
        if (document is null)
            return null;
        RefuseCycle(document.File.Path, includer, location.Span);

        // go-task's long form runs in the includer's folder unless it says otherwise.
        var isGoTasksLongForm = context.Dialect.IsTaskfile && entry.Value is YamlMap;
        var withoutDir = isGoTasksLongForm ? includer.Origin.FileFolder : includer.Inclusion.Folder;
        var folder = dir is null ? withoutDir : LocalPath(Render(dir, includer), includer);
        return (document, Describe(entry, fields, includer) with { Folder = folder });
    }

    private Document? ReadLocal(string wanted, SourceSpan span, Fields fields, string? pin)
    {
        var format = fields.Context.Dialect.Format;
        if (FileLocator.At(wanted, format) is not { } path)
        {
            Missing.Add(wanted);
            return fields.Is("optional")
                ? null
                : throw new SnabException(
                    FailureKind.MissingInclude,
                    $"the included file {wanted} does not exist",
                    span,
                    "mend the path, or add 'optional: true'"
                );
        }
        if (pin is not null)
            Verify(path, pin, fields.SpanOf("checksum"));
        if (!_documents.TryGetValue(path, out var document))
            _documents[path] = document = reader.Read(TextFile.Read(path), format);
        return document;
    }

    private static Inclusion Describe(YamlEntry entry, Fields fields, Includer includer)
    {
        var outer = includer.Inclusion;
        IReadOnlyList<string> namespaces = fields.Is("flatten")
            ? outer.Namespaces
            :
            [
                .. outer.Namespaces.SelectMany(
                    _ => fields.Texts("aliases").Prepend(entry.Key.Text),
                    (space, name) => $"{space}{name}:"
                ),
            ];
        var makesGroup = !fields.Is("flatten") && (!fields.Context.Dialect.IsTaskfile || outer.Group is not null);
        return new Inclusion
        {
            Namespaces = namespaces,
            OuterNamespaces = fields.Is("flatten")
                ? outer.OuterNamespaces
                : [outer.Namespace, .. outer.OuterNamespaces],
            Group = makesGroup ? namespaces[0][..^1] : outer.Group,
            IsInternal = outer.IsInternal || fields.Is("internal"),
            Excludes = [.. outer.Excludes, .. fields.Texts("excludes").Select(name => namespaces[0] + name)],
            Given =
            [
                .. fields
                    .Variables("vars")
                    .Select(variable => variable with { Folder = includer.Origin.DefaultFolder }),
            ],
            IsLongForm = entry.Value is YamlMap,
            Member = outer.Member,
            Includer = includer,
        };
    }

    private string Render(TemplateText written, Includer includer)
    {
        if (written.IsLiteral)
            return written.Text;
        var (origin, document, evaluator) = (includer.Origin, includer.Document, ValueEvaluator.WithoutRunning);
        var layers = document.Dialect.IsTaskfile ? origin.Variables.Prepend(origin.Env) : origin.Variables;
        var all = evaluator.Declare(new Scope(new BuiltinNames(rootFile, origin)), layers.SelectMany(layer => layer));
        if (!document.Dialect.IsTaskfile)
            return Template.Render(written, all).Text;

        // go-task has only the environment and this file's `vars` here. What those refer to, it fills in later.
        var visible = new Scope();
        foreach (var (name, text) in BuiltinNames.SystemEnvironment())
            visible = visible.With(name, new Value(text));
        foreach (var own in new DecodingContext(document.Dialect, "", []).Open(document.Root).Variables("vars"))
            visible = visible.With(own.Name, () => evaluator.Evaluate(own, all.Before(own.Name)));
        return Template.Render(written, visible).Text;
    }

    private static string LocalPath(string path, Includer includer) =>
        Folders.Resolve(
            Folders.ExpandHome(ShellWords.ExpandVariables(path, Environment.GetEnvironmentVariable)),
            includer.Origin.FileFolder
        );

    private static void RefuseCycle(string path, Includer includer, SourceSpan span)
    {
        var loop = includer
            .Inclusion.Chain.Append(includer.Origin.File)
            .SkipWhile(file => file != path && !FileStamp.AreSameFile(file, path))
            .ToList();
        if (loop.Count > 0)
            throw new SnabException(
                FailureKind.IncludeCycle,
                $"include cycle: {string.Join(" -> ", loop.Append(path))}",
                span,
                "remove one of these includes"
            );
    }

    private static void Verify(string path, string expected, SourceSpan span)
    {
        var actual = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));
        if (!actual.Equals(expected, StringComparison.OrdinalIgnoreCase))
            throw new SnabException(
                FailureKind.IncludeChecksum,
                $"the checksum of {path} does not match",
                span,
                $"if the change is intended, the new checksum is {actual}"
            );
    }
}
