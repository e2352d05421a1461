using Snab.Core.Freshness;
using Snab.Core.Model;
using Snab.Core.Templates;

namespace Snab.Core.Running;

/// <summary>Renders the entries of <c>sources</c> or <c>generates</c>, in which a value is a name before it is a pattern.</summary>
internal static class TaskGlobs
{
    public static FileSet SetOf(TaskRun run, IReadOnlyList<FilePattern> patterns) =>
        Set(run, [.. patterns.SelectMany(pattern => Globs(run, pattern))]);

    private static FileSet Set(TaskRun run, List<FileGlob> globs) =>
        new(run.Folder, globs)
        {
            StateFolder = Path.GetFullPath(run.Session.StateFolder),
            UsesGitignore = run.Task.Freshness.UsesGitignore,
            TakesFolders = run.Task.Origin.Conventions.TakesFoldersAsFiles,
            GlobsAsGoTask = run.Task.Origin.Conventions.GlobsAsGoTask,
        };

    private static IEnumerable<FileGlob> Globs(TaskRun run, FilePattern pattern)
    {
        FileGlob Choose(string asNames, string asPatterns)
        {
            var glob = new FileGlob(asNames, IsExclusion: false, pattern.Glob.Span);
            var isNamed = asNames == asPatterns || Set(run, [glob]).IsComplete();
            return glob with { Text = isNamed ? asNames : asPatterns, IsExclusion = pattern.IsExclusion };
        }

        string Path(Func<string, string> spellValue) =>
            run.RenderPath(pattern.Glob, (text, isValue) => isValue ? spellValue(text) : Glob.WithSlashes(text)).Path;

        // A list, such as a multiple arg, gives a glob for each item.
        return Template.Render(pattern.Glob, run.Scope).Pieces is [TextPiece { Words: { Count: not 1 } words }]
            ? words.Select(word => Choose(AsName(word), AsPattern(word)))
            : [Choose(Path(AsName), Path(AsPattern))];
    }

    private static string AsName(string value) => Glob.Escape(Glob.WithSlashes(value));

    // Brackets are common in names, so only a wildcard beside them makes them a set.
    private static string AsPattern(string value)
    {
        var text = Glob.WithSlashes(value);
        return text.AsSpan().ContainsAny('*', '?') ? text : Glob.Escape(text, @"[]\");
    }
}
