using Snab.Core.Storage;

namespace Snab.Core.Freshness;

/// <summary>The <c>.gitignore</c> files from a repository's root down, applied as gitignore(5) describes.</summary>
internal sealed class Gitignore(string taskFolder)
{
    private readonly string _root = Folders
        .Upward(taskFolder)
        .FirstOrDefault(folder => Path.Exists(Path.Join(folder, ".git")))
        ?? taskFolder;
    private readonly Dictionary<string, Folder> _folders = [];

    public bool Ignores(string file) => Folders.Contains(_root, file) && Ignores(file, isFolder: false);

    private bool Ignores(string path, bool isFolder)
    {
        var parent = FolderAt(Path.GetDirectoryName(path)!);
        // Nothing inside an ignored folder can be brought back.
        return parent.IsIgnored || parent.Rules.FindLast(rule => rule.Matches(path, isFolder)) is { IsNegated: false };
    }

    private Folder FolderAt(string path)
    {
        if (_folders.TryGetValue(path, out var known))
            return known;
        var file = Path.Join(path, ".gitignore");
        var own = File.Exists(file)
            ? TextFile.Read(file).Text.Split('\n').Select(line => Parse(line, path)).OfType<Rule>()
            : [];
        return _folders[path] =
            path == _root
                ? new Folder(false, [.. own])
                : new Folder(Ignores(path, isFolder: true), [.. FolderAt(Path.GetDirectoryName(path)!).Rules, .. own]);
    }

    private static Rule? Parse(string line, string folder)
    {
        line = line.EndsWith("\\ ", StringComparison.Ordinal) ? line : line.TrimEnd(' ');
        var pattern = line.StartsWith('!') ? line[1..] : line;
        var parts = pattern.Split('/', StringSplitOptions.RemoveEmptyEntries);
        return line.StartsWith('#') || parts.Length == 0
            ? null
            : new Rule(
                folder,
                parts,
                IsAnchored: pattern.TrimEnd('/').Contains('/'),
                OnlyFolders: pattern.EndsWith('/'),
                IsNegated: line.StartsWith('!')
            );
    }

    private sealed record Folder(bool IsIgnored, List<Rule> Rules);

    private sealed record Rule(string Folder, string[] Parts, bool IsAnchored, bool OnlyFolders, bool IsNegated)
    {
        public bool Matches(string path, bool isFolder) =>
            (isFolder || !OnlyFolders)
            && (
                IsAnchored
                    ? PathPattern.MatchParts(
                        Parts,
                        path[Folder.Length..].Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries),
                        skipsHidden: false
                    )
                    : Glob.Matches(Parts[0], Path.GetFileName(path.AsSpan()))
            );
    }
}
