using System.IO.Enumeration;

namespace Snab.Core.Freshness;

/// <summary>
/// A glob over folders, without braces. As in the shell, and so in go-task, wildcards pass over hidden names and
/// <c>**</c> follows no links.
/// </summary>
/// <param name="Root">The folder before the first wildcard; the whole path when there is none.</param>
internal sealed record PathPattern(string Root, string[] Parts)
{
    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = true };

    public static IEnumerable<PathPattern> Parse(string glob, string folder)
    {
        foreach (var alternative in Glob.ExpandBraces(OperatingSystem.IsWindows() ? glob.Replace('\\', '/') : glob))
        {
            // A name such as [id].tsx is more likely a file than a pattern.
            var parts = Path.Exists(Path.Combine(folder, alternative)) ? [alternative] : alternative.Split('/');
            var plain =
                parts is [var whole] && Path.Exists(Path.Combine(folder, whole))
                    ? 1
                    : parts.TakeWhile(part => !Glob.HasWildcards(part)).Count();
            var root = plain == 1 && parts[0] == "" ? "/" : string.Join('/', parts[..plain]);
            yield return new PathPattern(
                Storage.Folders.Resolve(root, folder),
                [.. parts[plain..].Where(part => part is not ("" or "."))]
            );
        }
    }

    /// <summary>The files that match, as absolute paths in no particular order.</summary>
    public void AddFiles(List<string> files)
    {
        if (Parts.Length > 0)
            Walk(Root, 0, files);
        else if (File.Exists(Root))
            files.Add(Root);
    }

    public bool Matches(string path) =>
        Parts.Length == 0
            ? path == Root
            : Storage.Folders.Contains(Root, path)
                && MatchParts(
                    Parts,
                    path[Root.Length..]
                        .Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries),
                    skipsHidden: true
                );

    public static bool MatchParts(ReadOnlySpan<string> parts, ReadOnlySpan<string> names, bool skipsHidden)
    {
        if (parts.IsEmpty || names.IsEmpty)
            return parts.IsEmpty && names.IsEmpty;
        if (parts[0] != "**")
            return MatchesName(parts[0], names[0], skipsHidden) && MatchParts(parts[1..], names[1..], skipsHidden);
        if (parts is [_, "**", ..])
            return MatchParts(parts[1..], names, skipsHidden);
        return MatchParts(parts[1..], names, skipsHidden)
            || (
                MatchesName("*", names[0], skipsHidden)
                && ((parts.Length, names.Length) == (1, 1) || MatchParts(parts, names[1..], skipsHidden))
            );
    }

    private static bool MatchesName(string part, ReadOnlySpan<char> name, bool skipsHidden = true) =>
        !(skipsHidden && name[0] == '.' && part[0] != '.') && Glob.Matches(part, name);

    // One listing serves both a ** and the part after it.
    private void Walk(string folder, int index, List<string> files)
    {
        var descends = Parts[index] == "**";
        while (Parts[index] == "**" && index + 1 < Parts.Length && Parts[index + 1] == "**")
            index++;
        var next = descends && index + 1 < Parts.Length ? index + 1 : index;
        var (part, isLast) = (Parts[next], next == Parts.Length - 1);
        if (part == ".." && !isLast)
        {
            Walk(Path.GetDirectoryName(folder) ?? folder, next + 1, files);
            return;
        }
        List<(string Path, int Index)> inner = [];
        bool Visit(ref FileSystemEntry entry)
        {
            var matches = MatchesName(part, entry.FileName);
            if (!entry.IsDirectory)
                return matches && isLast;
            var path = entry.ToFullPath();
            if (matches && !isLast)
                inner.Add((path, next + 1));
            if (descends && entry.FileName[0] != '.' && new DirectoryInfo(path).LinkTarget is null)
                inner.Add((path, index));
            return false;
        }
        try
        {
            files.AddRange(
                new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), Everything)
                {
                    ShouldIncludePredicate = Visit,
                }
            );
        }
        catch (IOException)
        {
            // What is not a folder, or no longer there, holds no files.
        }
        foreach (var (path, at) in inner)
            Walk(path, at, files);
    }
}
