using Snab.Core.Platform;

namespace Snab.Core.Freshness;

internal sealed record TreeEntry(string Path, EntryKind Kind);

/// <summary>
/// <c>generates</c> as a result must hold it. A link is itself an entry, and a folder that is taken whole, by its name
/// or by <c>folder/**</c>, comes with its hidden files and empty folders.
/// </summary>
internal sealed class OutputTree
{
    private readonly List<(PathPattern Pattern, bool IsExclusion)> _rules = [];

    /// <param name="isOwnFolder">Whether a folder is the task's or the project's, whose hidden files are no outputs.</param>
    public OutputTree(IEnumerable<(PathPattern Pattern, bool IsExclusion)> rules, Func<string, bool> isOwnFolder)
    {
        foreach (var (pattern, isExclusion) in rules)
        {
            var asWritten = pattern with { FollowsLinks = false };
            var isWhole = pattern.IsPlain || pattern.TakesWholeFolder;
            var takesAll =
                isWhole && !(isOwnFolder(pattern.Root) && pattern.Parts is [] or [PathPattern.AnyFolders, ..]);
            var widened = takesAll ? asWritten with { SeesHidden = true, FindsFolders = true } : asWritten;
            _rules.Add((widened, isExclusion));
            if (pattern.IsPlain)
                _rules.Add((widened with { Parts = [PathPattern.AnyFolders] }, isExclusion));
        }
    }

    private IEnumerable<PathPattern> Included => _rules.Where(rule => !rule.IsExclusion).Select(rule => rule.Pattern);

    /// <summary>Where the patterns start.</summary>
    public IEnumerable<string> Roots => Included.Select(pattern => pattern.Root).Distinct();

    /// <summary>The paths that are spelled out.</summary>
    public IEnumerable<string> NamedPaths => Included.Where(pattern => pattern.IsPlain).Select(pattern => pattern.Root);

    /// <summary>Whether a path belongs to the tree, without a look at the disk.</summary>
    public bool Covers(string path) =>
        _rules.FindLast(rule => rule.Pattern.Matches(path)) is { Pattern: not null, IsExclusion: false };

    public bool Excludes(string path) => _rules.FindLast(rule => rule.Pattern.Matches(path)).IsExclusion;

    /// <summary>Whether a path is spelled out, and not just taken in by a wildcard or a folder.</summary>
    public bool Names(string path) => Included.Any(pattern => pattern.IsPlain && pattern.Matches(path));

    /// <summary>How much of a path the patterns spell out. Negative for a path that is not in the tree.</summary>
    public int Closeness(string path) =>
        Covers(path) ? Included.Where(pattern => pattern.Matches(path)).Max(pattern => pattern.Root.Length) : -1;

    /// <summary>Whether the patterns of both could name the same file.</summary>
    public bool MayOverlap(OutputTree other)
    {
        static bool Reaches(PathPattern outer, PathPattern inner) =>
            ThisSystem.AreSameName(outer.Root, inner.Root)
                ? outer.IsPlain == inner.IsPlain
                : Folders.Contains(outer.Root, inner.Root)
                    && (outer.Parts is [PathPattern.AnyFolders] or [_, _, ..] || outer.Matches(inner.Root));
        return Included.Any(own => other.Included.Any(theirs => Reaches(own, theirs) || Reaches(theirs, own)));
    }

    /// <summary>What is there now, sorted, so that a folder comes before what it holds.</summary>
    public List<TreeEntry> Entries()
    {
        Dictionary<string, EntryKind> found = [];
        string? namedLink = null;
        foreach (var pattern in Included)
        {
            if (pattern.IsPlain && KindOf(pattern.Root) is { } kind)
                (found[pattern.Root], namedLink) = (kind, kind == EntryKind.Link ? pattern.Root : null);
            else if (!pattern.IsPlain && pattern.Root != namedLink)
                new PatternWalk(pattern, []) { OnMatch = (path, itsKind) => found[path] = itsKind }.Run();
        }
        var hasExclusions = _rules.Exists(rule => rule.IsExclusion);
        List<TreeEntry> entries = [];
        foreach (var (path, kind) in found)
        {
            if ((!hasExclusions || Covers(path)) && !AtomicFile.IsDraft(path))
                entries.Add(new TreeEntry(path, kind));
        }
        entries.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return entries;
    }

    private static EntryKind? KindOf(string path)
    {
        if (Links.TargetOf(path) is not null)
            return EntryKind.Link;
        if (FileStamp.Of(path) is not { } stamp)
            return null;
        return stamp.IsFolder ? EntryKind.Folder : EntryKind.File;
    }
}
