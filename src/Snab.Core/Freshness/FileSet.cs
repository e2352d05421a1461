namespace Snab.Core.Freshness;

/// <summary>A task's <c>sources</c> or <c>generates</c>: globs and exclusions, applied in order.</summary>
/// <param name="takesFolders">A plain path to a folder stands for the files in it.</param>
internal sealed class FileSet(
    string folder,
    IEnumerable<(string Glob, bool IsExclusion)> globs,
    bool usesGitignore,
    bool takesFolders = false
)
{
    private readonly List<Rule> _rules =
    [
        .. globs
            .Where(glob => glob.Glob != "")
            .Select(glob => new Rule([.. PathPattern.Parse(glob.Glob, folder)], glob.IsExclusion)),
    ];

    public IEnumerable<PathPattern> Patterns =>
        Rules.Where(rule => !rule.IsExclusion).SelectMany(rule => rule.Patterns);

    // A folder may appear only once a task has run.
    private List<Rule> Rules =>
        takesFolders ? _rules.ConvertAll(rule => rule with { Patterns = rule.Patterns.ConvertAll(Deepened) }) : _rules;

    /// <summary>The files as they are now: absolute, sorted and without repeats.</summary>
    public List<string> Files()
    {
        List<string> files = [];
        foreach (var rule in Rules)
        {
            if (rule.IsExclusion)
                files.RemoveAll(rule.Matches);
            else
                rule.Patterns.ForEach(pattern => pattern.AddFiles(files));
        }
        if (usesGitignore)
            files.RemoveAll(new Gitignore(folder).Ignores);
        files.Sort(string.CompareOrdinal);
        string? previous = null;
        files.RemoveAll(file => previous == (previous = file));
        return files;
    }

    /// <summary>A test of whether a path belongs to the set, with its folders as they are now.</summary>
    public Func<string, bool> Coverage()
    {
        var rules = Rules;
        return path => rules.FindLast(rule => rule.Matches(path)) is { IsExclusion: false };
    }

    /// <summary>Whether every glob finds something.</summary>
    public bool IsComplete() => _rules.TrueForAll(rule => rule.IsExclusion || rule.Patterns.Exists(FindsAny));

    private static bool IsFolder(PathPattern pattern) => pattern.Parts.Length == 0 && Directory.Exists(pattern.Root);

    private static PathPattern Deepened(PathPattern pattern) =>
        IsFolder(pattern) ? pattern with { Parts = ["**"] } : pattern;

    private bool FindsAny(PathPattern pattern)
    {
        List<string> files = [];
        pattern.AddFiles(files);
        return files.Count > 0 || (takesFolders && IsFolder(pattern));
    }

    private sealed record Rule(List<PathPattern> Patterns, bool IsExclusion)
    {
        public bool Matches(string path) => Patterns.Exists(pattern => pattern.Matches(path));
    }
}
