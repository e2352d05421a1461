using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>Where a task's result may lie: under its <c>generates</c>, and inside the project.</summary>
internal sealed record OutputArea(ProjectRoot Project, OutputTree Tree)
{
    public string Root => Project.Boundary;

    public string RealRoot => field ??= Links.Resolve(Root);

    public string NameOf(string path) => FileNames.From(Project.Folder, path);

    public string PathOf(ResultItem item)
    {
        var path = Path.Join(Project.Folder, item.Name.Replace('/', Path.DirectorySeparatorChar));
        return item.Name.StartsWith("../", StringComparison.Ordinal) ? Path.GetFullPath(path) : path;
    }

    public string TargetOf(ResultItem link) => link.TargetIsInProject ? Project.Folder + link.Target : link.Target;

    /// <summary>Judges the names alone, and throws at the first that lies elsewhere.</summary>
    public void RequireWithin(List<ResultItem> items)
    {
        Dictionary<string, EntryKind> kinds = new(items.Count);
        foreach (var item in items)
        {
            if (!IsPlainName(item))
                throw new UnusableResult($"{item.Name} is outside the project");
            if (!Tree.Covers(PathOf(item)))
                throw new UnusableResult($"{item.Name} is not among the task's 'generates'");
            var hasTarget = item.Target != "" || item.TargetIsInProject;
            if (
                !kinds.TryAdd(item.Name, item.Kind)
                || item.Target.Contains('\0')
                || hasTarget != (item.Kind == EntryKind.Link)
            )
                throw UnusableResult.Damaged;
        }
        HashSet<string> parents = [];
        foreach (var item in items)
        {
            for (
                var name = item.Name;
                name.LastIndexOf('/') is > 0 and var slash && parents.Add(name = name[..slash]);

            )
            {
                if (kinds.GetValueOrDefault(name, EntryKind.Folder) != EntryKind.Folder)
                    throw new UnusableResult($"{item.Name} is behind the link {name}");
            }
        }
    }

    /// <summary>Throws unless the entries hold each of the files, which links may have led to, and all lie in the project.</summary>
    public void RequireWhole(List<OutputFile> entries, List<string> files)
    {
        HashSet<string> held = [.. entries.Select(entry => entry.Path)];
        bool IsHeld(string file) =>
            held.Contains(file) || held.Contains(Folders.Resolve(FileNames.From(RealRoot, Links.Resolve(file)), Root));

        if (entries.Find(entry => !Folders.Contains(Root, entry.Path)) is { } outside)
            throw new UnusableResult($"{outside.Path} is outside the project");
        if (files.Find(file => !IsHeld(file) && !AtomicFile.IsDraft(file)) is { } hidden)
            throw new UnusableResult($"{FileNames.From(Root, hidden)} is behind a link");
        foreach (var folder in held.Select(path => Path.GetDirectoryName(path) ?? path).Distinct())
            RequireInside(folder);
    }

    /// <summary>Throws when links lead a folder, as it is now, out of the project.</summary>
    public void RequireInside(string folder)
    {
        if (!Folders.Contains(RealRoot, Links.Resolve(folder)))
            throw new UnusableResult($"{FileNames.From(Root, folder)} leads out of the project");
    }

    private bool IsPlainName(ResultItem item)
    {
        var parts = item.Name.Split('/');
        if (
            item.Name.Contains('\0')
            || parts[^1] == ".."
            || parts.SkipWhile(part => part == "..").Any(part => part is "" or "." or "..")
        )
            return false;
        // A sub-project's task may write elsewhere in the project, but each file has only one name.
        if (parts[0] == ".." && !(Folders.Contains(Root, PathOf(item)) && NameOf(PathOf(item)) == item.Name))
            return false;
        // There a colon names a drive or a stream, and a name may be a device's or lose its last dots.
        return !ThisSystem.IsWindows
            || (!item.Name.AsSpan().ContainsAny('\\', ':') && Path.GetFullPath(PathOf(item)) == PathOf(item));
    }
}
