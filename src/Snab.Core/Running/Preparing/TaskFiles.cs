using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>A task's <c>sources</c> and <c>generates</c>, in which a value is a name before it is a pattern.</summary>
internal sealed class TaskFiles(TaskDefinition task, TaskPaths paths, string? stateFolder)
{
    private FreshnessRules Rules => task.Freshness;

    private List<FileGlob> SourceGlobs => field ??= [.. Rules.Sources.Select(WithoutBang).SelectMany(Globs)];

    public TaskPaths Paths => paths;

    public FileSet Sources => field ??= SetOf(SourceGlobs);

    /// <summary>The sources as a result's key takes them.</summary>
    public FileSet SourcesForKey => field ??= SetOf(SourceGlobs, Generates.Tree(paths.Folder.Path));

    public FileSet Generates => field ??= SetOf([.. Rules.Generates.Select(WithoutBang).SelectMany(Globs)]);

    /// <summary>As the file spells it.</summary>
    public string MethodName => field ??= Rules.Method is null ? "" : Template.Render(Rules.Method, paths.Scope).Text;

    /// <summary>Null when <see cref="MethodName"/> is none that snab knows.</summary>
    public FreshnessMethod? Method =>
        MethodName switch
        {
            "" or "checksum" => FreshnessMethod.Checksum,
            "timestamp" => FreshnessMethod.Timestamp,
            "none" => FreshnessMethod.None,
            _ => null,
        };

    public string? Checksum =>
        Uses(FreshnessMethod.Checksum) ? field ??= FileContent.GoTaskChecksum(Sources.Files()) : null;

    public DateTimeOffset? Timestamp =>
        Uses(FreshnessMethod.Timestamp)
            ? field ??= DateTimeOffset.UnixEpoch.AddTicks(NewestChange(Sources.Files()) / 100)
            : null;

    public Value SourceNames => Names(Sources, Rules.Sources);

    public Value GeneratedNames => Names(Generates, Rules.Generates);

    /// <summary>Whether the outputs, or a run at that time, are as new as every source.</summary>
    public bool IsBuiltSince(long started)
    {
        var built = Math.Max(started, NewestChange(Generates.Files()));
        return built > 0 && NewestChange(Sources.Files()) <= built;
    }

    /// <summary>The values by which a call chooses its outputs, or without outputs its sources.</summary>
    public string ValuesInPatterns()
    {
        var patterns = Rules.Generates.Count > 0 ? Rules.Generates : Rules.Sources;
        var templates = patterns.Select(pattern => pattern.Glob).Where(glob => !glob.IsLiteral);
        return string.Join('\0', templates.Select(glob => Template.Render(glob, paths.Scope).Text));
    }

    private static long NewestChange(List<string> files) =>
        files.Select(file => FileStamp.Of(file)?.Modified ?? 0).DefaultIfEmpty().Max();

    private static string AsName(string value) => Glob.Escape(Glob.WithSlashes(value));

    // Brackets are common in names, so only a wildcard beside them makes them a set.
    private static string AsPattern(string value)
    {
        var text = Glob.WithSlashes(value);
        return text.AsSpan().ContainsAny('*', '?') ? text : Glob.Escape(text, @"[]\");
    }

    private bool Uses(FreshnessMethod method) => Rules.Sources.Count > 0 && Method == method;

    private FileSet SetOf(List<FileGlob> globs, OutputTree? wholeFoldersWithout = null) =>
        new(paths.Folder.Path, globs)
        {
            WholeFoldersWithout = wholeFoldersWithout,
            StateFolder = stateFolder is null ? null : Path.GetFullPath(stateFolder),
            UsesGitignore = Rules.UsesGitignore && (!task.Origin.Conventions.GlobsAsGoTask || IsInRepository()),
            TakesFolders = task.Origin.Conventions.TakesFoldersAsFiles || Rules.Cache is not null,
            TakesLinks = Rules.Cache is not null,
            GlobsAsGoTask = task.Origin.Conventions.GlobsAsGoTask,
        };

    private bool IsInRepository() => Folders.Upward(paths.Folder.Path).Any(up => Path.Exists(Path.Join(up, ".git")));

    // Only the author's own `!` excludes, and not even that where a file's name starts with it.
    private FilePattern WithoutBang(FilePattern pattern)
    {
        var excludes = task.Origin.Conventions.ExcludesByBang || Rules.Cache is not null;
        if (!excludes || pattern is not { IsExclusion: false, Glob.Text: ['!', _, ..] text })
            return pattern;
        var first = paths.Render(pattern.Glob).Path.Split('/')[0];
        var isName =
            Links.TargetOf(Path.Join(paths.Folder.Path, first)) is not null
            || Path.Exists(Path.Join(paths.Folder.Path, first));
        return isName ? pattern : new FilePattern(pattern.Glob with { Text = text[1..] }, IsExclusion: true);
    }

    private IEnumerable<FileGlob> Globs(FilePattern pattern)
    {
        FileGlob Choose(string asNames, string asPatterns)
        {
            var glob = new FileGlob(asNames, IsExclusion: false, pattern.Glob.Span);
            var isNamed = asNames == asPatterns || SetOf([glob]).IsComplete();
            return glob with { Text = isNamed ? asNames : asPatterns, IsExclusion = pattern.IsExclusion };
        }

        string Spelled(Func<string, string> spellValue, bool keepsUnset) =>
            paths
                .Render(
                    pattern.Glob,
                    (text, isValue) => isValue ? spellValue(text) : Glob.WithSlashes(text),
                    keepsUnset
                )
                .Path;

        // A list, such as a multiple arg, gives a glob for each item.
        return Template.Render(pattern.Glob, paths.Scope).Pieces is [TextPiece { Words: { Count: not 1 } words }]
            ? words.Select(word => Choose(AsName(word), AsPattern(word)))
            : [Choose(Spelled(AsName, keepsUnset: true), Spelled(AsPattern, keepsUnset: false))];
    }

    /// <summary>The files relative to the task's folder, with the marks of the globs and the folder that led to them.</summary>
    private Value Names(FileSet set, IReadOnlyList<FilePattern> patterns)
    {
        var (folder, marks) = (paths.Folder.Path, paths.Folder.Marks);
        var names = set.Files()
            .Select(file => Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'));
        foreach (var pattern in patterns.Where(pattern => !pattern.IsExclusion))
            marks |= paths.Render(pattern.Glob).Marks;
        return new Value(new ValueList(names), marks);
    }
}
