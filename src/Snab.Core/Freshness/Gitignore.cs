using System.Text;
using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>
/// The <c>.gitignore</c> files from a repository's root down, applied as gitignore(5) describes. Like git it compares
/// bytes, so patterns and names are held with one character for each byte.
/// </summary>
internal sealed class Gitignore(string taskFolder)
{
    private readonly string _root = Folders
        .Upward(taskFolder)
        .FirstOrDefault(folder => FileStamp.Of(Path.Join(folder, ".git")) is not null)
        ?? taskFolder;
    private readonly Dictionary<string, Folder> _folders = [];

    public bool Ignores(string file) => Folders.Contains(_root, file) && Ignores(file, isFolder: false);

    /// <summary>The outermost ignored folder that holds a file, or null.</summary>
    public string? IgnoredFolderOf(string file) =>
        Folders
            .Upward(file)
            .Skip(1)
            .TakeWhile(folder => Folders.Contains(_root, folder) && FolderAt(folder).IsIgnored)
            .LastOrDefault();

    private bool Ignores(string path, bool isFolder)
    {
        var parent = FolderAt(Path.GetDirectoryName(path)!);
        // Nothing inside an ignored folder can be brought back.
        if (parent.IsIgnored)
            return true;
        var names = NamesOf(path);
        return parent.Rules.FindLast(rule => rule.Matches(names, isFolder)) is { IsNegated: false };
    }

    private string[] NamesOf(string path) =>
        Encoding
            .Latin1.GetString(OsText.Encode(path[_root.Length..]))
            .Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);

    private Folder FolderAt(string path)
    {
        if (_folders.TryGetValue(path, out var known))
            return known;
        var depth = NamesOf(path).Length;
        var own = LinesOf(Path.Join(path, ".gitignore")).Select(line => Parse(line, depth)).OfType<Rule>();
        return _folders[path] =
            path == _root
                ? new Folder(false, [.. own])
                : new Folder(Ignores(path, isFolder: true), [.. FolderAt(Path.GetDirectoryName(path)!).Rules, .. own]);
    }

    // git passes over a file that is a link or cannot be read.
    private static string[] LinesOf(string file)
    {
        if (FileBytes.Tail(file, Array.MaxLength) is not { } bytes || Links.TargetOf(file) is not null)
            return [];
        var start = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        return Encoding.Latin1.GetString(bytes.AsSpan(start)).Split('\n');
    }

    private static Rule? Parse(string line, int depth)
    {
        var pattern = WithoutLastSpaces(line.EndsWith('\r') ? line[..^1] : line);
        if (pattern == "" || pattern.StartsWith('#'))
            return null;
        var isNegated = pattern.StartsWith('!');
        pattern = isNegated ? pattern[1..] : pattern;
        var onlyFolders = pattern.EndsWith('/');
        pattern = onlyFolders ? pattern[..^1] : pattern;
        var isAnchored = pattern.Contains('/');
        pattern = pattern.StartsWith('/') ? pattern[1..] : pattern;
        return new Rule(depth, isAnchored ? PartsOf(pattern) : [pattern], isAnchored, onlyFolders, isNegated);
    }

    private static string WithoutLastSpaces(string line)
    {
        var trimmed = line.TrimEnd(' ');
        var backslashes = trimmed.Length - trimmed.TrimEnd('\\').Length;
        return backslashes % 2 == 1 && trimmed != line ? trimmed + " " : trimmed;
    }

    // A slash divides the pattern even after a backslash, but not inside brackets.
    private static string[] PartsOf(string pattern)
    {
        List<string> parts = [];
        var start = 0;
        for (var i = 0; i < pattern.Length; i++)
        {
            var end = i;
            if (pattern[i] == '[')
                i += BracketSet.Read(pattern.AsSpan(i + 1), '/', GlobSyntax.Git)?.Length ?? 0;
            else if (pattern[i] == '\\' && i + 1 < pattern.Length)
                i++;
            if (pattern[i] != '/')
                continue;
            parts.Add(pattern[start..end]);
            start = i + 1;
        }
        parts.Add(pattern[start..]);
        return [.. parts.Select(part => part.Length > 1 && part.Trim('*') == "" ? PathPattern.AnyFolders : part)];
    }

    private sealed record Folder(bool IsIgnored, List<Rule> Rules);

    /// <param name="Depth">How many folders lie between the root and the rule's file.</param>
    private sealed record Rule(int Depth, string[] Parts, bool IsAnchored, bool OnlyFolders, bool IsNegated)
    {
        public bool Matches(string[] names, bool isFolder)
        {
            if (OnlyFolders && !isFolder)
                return false;
            return IsAnchored
                ? PathPattern.MatchParts(Parts, names.AsSpan(Depth), MatchesName)
                : MatchesName(Parts[0], names[^1]);
        }

        private static bool MatchesName(string part, string name) => Glob.Matches(part, name, GlobSyntax.Git);
    }
}
