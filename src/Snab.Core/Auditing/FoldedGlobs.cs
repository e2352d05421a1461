using Snab.Core.Freshness;

namespace Snab.Core.Auditing;

/// <summary>Folds the names of files into a few globs, which also take in the next file of the same kind.</summary>
internal static class FoldedGlobs
{
    /// <param name="others">Files that no glob may take in. A task whose sources took in its output would never be up to date.</param>
    public static List<string> Of(List<string> names, IEnumerable<string> others)
    {
        var mixed = others.Select(KindOf).ToHashSet();
        return
        [
            .. names
                .GroupBy(KindOf)
                .SelectMany(kind => Fold([.. kind], mixed.Contains(kind.Key) ? null : kind.Key.Ending)),
        ];
    }

    private static (string Top, string? Ending) KindOf(string name) => (TopOf(name), EndingOf(name));

    private static IEnumerable<string> Fold(List<string> names, string? ending)
    {
        if (ending is null || names.Count == 1)
            return names.Select(Literal);
        var folders = names.Select(name => name.Split('/')[..^1]).ToList();
        var shared = folders[0]
            .TakeWhile((step, depth) => folders.TrueForAll(other => other.ElementAtOrDefault(depth) == step))
            .ToList();
        var deeper = folders.Exists(folder => folder.Length > shared.Count) ? "**/" : "";
        return [Literal(string.Concat(shared.Select(step => step + "/"))) + deeper + "*" + Glob.Escape(ending)];
    }

    // The first folder that is not a step up.
    private static string TopOf(string name)
    {
        var folders = name.Split('/')[..^1];
        return string.Join('/', folders.Take(folders.Count(step => step == "..") + 1));
    }

    // No wildcard finds a hidden name.
    private static string? EndingOf(string name) =>
        name.Split('/').Any(step => step.StartsWith('.') && step != "..") || Path.GetExtension(name) == ""
            ? null
            : Path.GetExtension(name);

    private static string Literal(string name) =>
        (name is ['!' or '~', ..] ? "./" : "") + Glob.Escape(name).Replace("$", @"\$");
}
