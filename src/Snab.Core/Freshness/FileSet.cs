using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>An entry of <c>sources</c> or <c>generates</c>, rendered.</summary>
internal sealed record FileGlob(string Text, bool IsExclusion, SourceSpan Span = default);

/// <summary>A task's <c>sources</c> or <c>generates</c>: globs and exclusions, applied in order.</summary>
internal sealed class FileSet(string folder, List<FileGlob> globs)
{
    /// <summary>
    /// Set for a key: a folder that is taken whole then comes with its hidden files and what is behind its links, since
    /// tools copy those too. Of these further files, the task's own outputs are left out.
    /// </summary>
    public OutputTree? WholeFoldersWithout { get; init; }

    public bool UsesGitignore { get; init; }

    /// <summary>A plain path to a folder stands for the files in it.</summary>
    public bool TakesFolders { get; init; }

    /// <summary>A link is there whether it leads to a file, to a folder or nowhere.</summary>
    public bool TakesLinks { get; init; }

    /// <summary><c>**</c> follows links, and <c>folder/**/name</c> sees hidden names.</summary>
    public bool GlobsAsGoTask { get; init; }

    /// <summary>A folder of state that the caller has chosen. State is never a source, since it changes with every run.</summary>
    public string? StateFolder { get; init; }

    public bool HasGlobs => globs.Exists(glob => !glob.IsExclusion && glob.Text != "");

    /// <summary>The rendered globs as one text.</summary>
    public string Spelling => string.Join('\0', globs.Select(glob => $"{(glob.IsExclusion ? '-' : '+')}{glob.Text}"));

    /// <summary>The files as they are now: absolute, sorted and without repeats.</summary>
    public List<string> Files(ISearchObserver? observer = null)
    {
        var files = Find(Rules(), observer);
        files.RemoveAll(IsState);
        if (WholeFoldersWithout is { } outputs)
        {
            var plain = new Lazy<HashSet<string>>(() => [.. Find(Rules(isWidened: false), null)]);
            files.RemoveAll(file => AtomicFile.IsDraft(file) || (outputs.Covers(file) && !plain.Value.Contains(file)));
        }
        if (UsesGitignore)
            files.RemoveAll(IgnoredByGit());
        return files;
    }

    /// <summary>A test of whether <see cref="Files"/> would have a file at a path, or starts its search there.</summary>
    public Func<string, bool> Membership()
    {
        var (rules, isIgnored) = (Rules(), UsesGitignore ? IgnoredByGit() : null);
        bool IsStart(string path) =>
            rules.Exists(rule => !rule.IsExclusion && rule.Patterns.Exists(pattern => pattern.Root == path));
        return path =>
            (LastRuleFor(rules, path) is { } rule ? !rule.IsExclusion : IsStart(path))
            && !IsState(path)
            && isIgnored?.Invoke(path) != true;
    }

    /// <summary>The files as outputs, which git usually ignores, and with all that a named folder holds.</summary>
    public List<string> Outputs() => Find(Rules(wholeFolders: true), null).FindAll(Exists);

    /// <summary>A test of whether a path belongs to the set, with its folders as they are now.</summary>
    public Func<string, bool> Coverage()
    {
        var rules = Rules(wholeFolders: true);
        return path => LastRuleFor(rules, path) is { IsExclusion: false };
    }

    /// <summary>Whether every glob finds something, and every name that is spelled out is there.</summary>
    public bool IsComplete() => !Missing(folder).Any();

    /// <summary>The globs that find nothing and the names that are not there, as seen from a folder.</summary>
    public IEnumerable<string> Missing(string from)
    {
        var rules = Rules();
        bool IsExcluded(PathPattern name) => LastRuleFor(rules, name.Root) is { IsExclusion: true };
        bool IsMissing(PathPattern pattern) => pattern.IsPlain && !FindsAny(pattern) && !IsExcluded(pattern);

        foreach (var glob in globs.Where(glob => !glob.IsExclusion && glob.Text != ""))
        {
            var patterns = Parse(glob);
            if (patterns.Count == 0)
                yield return glob.Text;
            foreach (var pattern in patterns.Exists(FindsAny) ? patterns.Where(IsMissing) : patterns)
                yield return FileNames.From(from, Path.Join([pattern.Root, .. pattern.Parts]));
        }
    }

    /// <summary>The globs, as they are rendered, that find no file.</summary>
    public IEnumerable<string> IdleGlobs() =>
        globs
            .Where(glob => !glob.IsExclusion && glob.Text != "" && !Parse(glob).Exists(FindsAny))
            .Select(glob => Glob.Unescape(glob.Text));

    /// <param name="root">The project's folder.</param>
    public OutputTree Tree(string root)
    {
        List<(PathPattern, bool)> rules = [];
        foreach (var glob in globs.Where(glob => glob.Text != ""))
        {
            var patterns = Parse(glob);
            // A name such as [id].html is taken for itself only while it is there, which an output need not be.
            if (glob.Text.AsSpan().ContainsAny('[', '{') && !glob.Text.Contains('\\'))
                patterns = [.. patterns, .. PathPattern.Parse(Glob.Escape(glob.Text, "[]{}"), folder)];
            patterns.ForEach(pattern => rules.Add((pattern, glob.IsExclusion)));
        }
        return new OutputTree(rules, path => Folders.Contains(path, folder) || Folders.Contains(path, root));
    }

    // Whoever spells out a file such as .env means it. go-task drops that too.
    private Predicate<string> IgnoredByGit()
    {
        var (gitignore, patterns) = (
            new Gitignore(folder),
            globs.Where(glob => TakesFolders && !glob.IsExclusion).SelectMany(Parse)
        );
        HashSet<string> named = [.. patterns.Where(pattern => pattern.IsPlain).Select(pattern => pattern.Root)];
        return path => !named.Contains(path) && gitignore.Ignores(path);
    }

    private bool IsState(string path)
    {
        if (StateFolder is null && !path.Contains(ThisSystem.IsWindows ? @"\." : "/.", StringComparison.Ordinal))
            return false;
        var below = path.AsSpan(Folders.Contains(folder, path) ? folder.Length : 0);
        var (snab, task) = ThisSystem.IsWindows ? (@"\.snab\", @"\.task\snab\") : ("/.snab/", "/.task/snab/");
        return below.IndexOf(snab) >= 0
            || below.IndexOf(task) >= 0
            || (StateFolder is { } state && Folders.Contains(state, path));
    }

    private static bool Exists(string path) => FileStamp.Of(path) is not null;

    private static Rule? LastRuleFor(List<Rule> rules, string path) => rules.FindLast(rule => rule.Matches(path));

    private static List<string> Find(List<Rule> rules, ISearchObserver? observer)
    {
        List<string> files = [];
        foreach (var rule in rules)
        {
            if (rule.IsExclusion)
                files.RemoveAll(rule.Matches);
            else
                rule.Patterns.ForEach(pattern => new PatternWalk(pattern, files, observer).Run());
        }
        files.Sort(string.CompareOrdinal);
        string? previous = null;
        files.RemoveAll(file => previous == (previous = file));
        return ThisSystem.IsWindows ? [.. files.Distinct(StringComparer.OrdinalIgnoreCase)] : files;
    }

    // The rules are read anew each time, since a folder or a name with brackets may appear only once a task has run.
    private List<Rule> Rules(bool wholeFolders = false, bool isWidened = true)
    {
        PathPattern Deepened(PathPattern pattern)
        {
            if (TakesFolders && pattern.IsPlain && FileStamp.Of(pattern.Root) is { IsFolder: true })
                pattern = pattern with { Parts = [PathPattern.AnyFolders], SeesHidden = wholeFolders };
            var isWhole = isWidened && WholeFoldersWithout is not null && pattern.TakesWholeFolder;
            return isWhole ? pattern with { SeesHidden = true, FollowsLinks = true } : pattern;
        }

        return globs
            .FindAll(glob => glob.Text != "")
            .ConvertAll(glob => new Rule(Parse(glob).ConvertAll(Deepened), glob.IsExclusion));
    }

    private List<PathPattern> Parse(FileGlob glob)
    {
        var patterns = PathPattern.Parse(glob.Text, folder, glob.Span);
        if (!GlobsAsGoTask)
            return patterns;
        // go-task walks this one shape by itself, and leaves all others to its shell.
        var seesHidden = patterns.Count == 1 && patterns[0].Parts is [PathPattern.AnyFolders, _];
        return patterns.ConvertAll(pattern => pattern with { FollowsLinks = true, SeesHidden = seesHidden });
    }

    private bool FindsAny(PathPattern pattern)
    {
        if (pattern.IsPlain && FileStamp.Of(pattern.Root) is { } stamp)
            return TakesFolders || !stamp.IsFolder;
        if (pattern.IsPlain)
            return TakesLinks && Links.TargetOf(pattern.Root) is not null;
        var (files, hasLink) = (new List<string>(), false);
        new PatternWalk(pattern, files) { OnMatch = (_, kind) => hasLink |= kind == EntryKind.Link }.Run();
        return (TakesLinks && hasLink) || files.Exists(Exists);
    }

    private sealed record Rule(List<PathPattern> Patterns, bool IsExclusion)
    {
        public bool Matches(string path) => Patterns.Exists(pattern => pattern.Matches(path));
    }
}
