using Snab.Core.Freshness;
using Snab.Core.Loading.Decoding;
using Snab.Core.Platform;

namespace Snab.Core.Loading;

/// <summary>A folder that <c>workspace</c> names.</summary>
/// <param name="Files">Its Snabfile or Taskfile, or else its Makefile and package.json.</param>
/// <param name="Span">The place of the pattern that found it.</param>
internal sealed record MemberFolder(string Path, List<string> Files, SourceSpan Span);

/// <summary>Finds the members of a workspace.</summary>
internal static class Workspace
{
    /// <summary>In the order of the patterns, and for each pattern by name.</summary>
    public static List<MemberFolder> Find(Fields root, string rootFolder)
    {
        OrderedDictionary<string, MemberFolder> members = [];
        foreach (var (text, span, _) in root.Paths("workspace"))
        {
            var patterns = PathPattern.Parse(Glob.WithSlashes(text).TrimStart('!'), rootFolder, span);
            if (text.StartsWith('!'))
            {
                foreach (var path in members.Keys.Where(path => patterns.Exists(one => one.Matches(path))).ToList())
                    members.Remove(path);
                continue;
            }
            var found = patterns
                .SelectMany(FoldersOf)
                .Where(path => path != rootFolder)
                .Select(path => new MemberFolder(path, FilesIn(path), span))
                .Where(member => member.Files.Count > 0)
                .ToList();
            found.ForEach(member => members.TryAdd(member.Path, member));
            // A wildcard may find nothing in a sparse checkout.
            var isPlain = patterns.TrueForAll(pattern => pattern.IsPlain);
            if (found.Count == 0 && (isPlain || root.Context.WarnsOfIdleKeys))
                root.Context.Faults.Add(
                    new(
                        $"'{text}' names no folder with a Snabfile, Taskfile, Makefile or package.json",
                        span,
                        "mend the path, which is relative to this file"
                    )
                    {
                        IsWarning = !isPlain,
                    }
                );
        }
        return [.. members.Values];
    }

    private static List<string> FoldersOf(PathPattern pattern)
    {
        if (pattern.IsPlain)
            return [pattern.Root];
        List<string> folders = [];
        void Add(string path, EntryKind kind)
        {
            if (
                kind != EntryKind.File
                && !path.AsSpan(pattern.Root.Length).Contains("node_modules", StringComparison.Ordinal)
            )
                folders.Add(path);
        }

        new PatternWalk(pattern with { FindsFolders = true }, []) { OnMatch = Add }.Run();
        folders.Sort(string.CompareOrdinal);
        return folders;
    }

    private static List<string> FilesIn(string folder) =>
        FileLocator.In(folder, FileFormat.Snabfile) is { } own ? [own] : FileLocator.OtherRunnersIn(folder);
}
