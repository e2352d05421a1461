using System.Text;
using Snab.Core.Diagnostics;
using Snab.Core.Freshness;
using Snab.Core.Model;
using Snab.Core.Storage;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running;

/// <summary>A task's sources and outputs, and whether they show it to be up to date.</summary>
internal sealed class TaskFiles(TaskRun run)
{
    private FreshnessRules Rules => run.Task.Freshness;

    public FileSet Sources => field ??= Set(Rules.Sources);

    public FileSet Generates => field ??= Set(Rules.Generates);

    public string Method =>
        field ??= Rules.Method is { } method && run.Render(method) is not "" and var name ? name : "checksum";

    public string? Checksum =>
        Rules.Sources.Count > 0 && Method == "checksum"
            ? field ??= ContentHashes.GoTaskChecksum(Sources.Files())
            : null;

    public DateTimeOffset? Timestamp =>
        Rules.Sources.Count > 0 && Method == "timestamp"
            ? field ??= DateTimeOffset.UnixEpoch.AddTicks(SourceCheck.NewestChange(Sources.Files()) / 100)
            : null;

    /// <summary>Tells this task's state from that of the same task with another label or folder.</summary>
    private string Identity =>
        $"{Path.GetFileName(run.Task.Origin.File)}\0{run.Name}\0{run.Label}\0{Path.GetRelativePath(run.Session.Bundle.Folder, run.Folder)}";

    public ContentHashes Hashes =>
        new(UserCache.Open("files"), ContentHashes.KeyFor($"{run.Session.Bundle.Folder}\0{Identity}"));

    public Value SourceNames => Names(Sources, Rules.Sources);

    public Value GeneratedNames => Names(Generates, Rules.Generates);

    /// <summary>Looks at the sources now. Null when the task has none, or never counts as fresh by them.</summary>
    public SourceCheck? CheckSources(bool isForced = false)
    {
        if (Rules.Sources.Count == 0 || Method == "none" || (isForced && Method is not ("checksum" or "timestamp")))
            return null;
        if (Method is not ("checksum" or "timestamp"))
            throw new SnabException(
                FailureKind.InvalidTemplate,
                $"invalid method \"{Method}\"",
                Rules.Method!.Span,
                "it must be one of checksum, timestamp, none"
            );
        var bundle = run.Session.Bundle;
        var readable = string.Concat(run.Name.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        var state = new StateFile(
            run.Session.Options.StateFolder ?? Path.Join(bundle.Folder, bundle.StateFolder),
            $"{readable}-{ContentHashes.KeyFor(Identity)[..12]}"
        );
        return new SourceCheck(
            Sources,
            Generates,
            state,
            Method == "checksum" ? Hashes : null,
            run.Task.Origin.Conventions.FingerprintsCommands ? Recipe() : null,
            bundle.Folder
        );
    }

    public bool IsUpToDate(SourceCheck? sources)
    {
        if (Rules.Sources.Count + Rules.Status.Count == 0)
            return false;
        var statusHolds = Rules.Status.All(script => run.Shell.Succeeds(script, run.Scope, run.Stop));
        return statusHolds
            && (
                Rules.Sources.Count == 0
                    ? !run.Task.Origin.Conventions.FingerprintsCommands || Generates.IsComplete()
                    : sources?.IsFresh() == true
            );
    }

    /// <summary>The files relative to the task's folder, with the marks of the globs and the folder that led to them.</summary>
    private Value Names(FileSet set, IReadOnlyList<FilePattern> patterns)
    {
        var names = set.Files()
            .Select(file => Path.GetRelativePath(run.Folder, file).Replace(Path.DirectorySeparatorChar, '/'));
        var marks = run.FolderValue.Marks;
        foreach (var pattern in patterns.Where(pattern => !pattern.IsExclusion))
            marks |= run.RenderPath(pattern.Glob).Marks;
        return new Value(new ValueList(names), marks);
    }

    private FileSet Set(IReadOnlyList<FilePattern> patterns) =>
        new(
            run.Folder,
            patterns.SelectMany(Globs),
            Rules.UsesGitignore,
            run.Task.Origin.Conventions.TakesFoldersAsFiles
        );

    // A list, such as a multiple arg, gives a glob for each item.
    private IEnumerable<(string, bool)> Globs(FilePattern pattern) =>
        Templates.Template.Render(pattern.Glob, run.Scope).Pieces
            is [Templates.TextPiece { Words: { Count: not 1 } words }]
            ? words.Select(word => (word, pattern.IsExclusion))
            : [(run.RenderPath(pattern.Glob).Path, pattern.IsExclusion)];

    /// <summary>The cmds as they would run, with the values and environment that they would get.</summary>
    private string Recipe()
    {
        var recipe = new StringBuilder();
        foreach (var (name, text) in run.Environment.Changes.OrderBy(change => change.Key, StringComparer.Ordinal))
            recipe.Append(name).Append('=').Append(text).Append('\0');
        recipe.AppendJoin('\0', run.Request.Values.Positionals.Words).Append(run.Task.Shell.Startup?.Text);
        foreach (var step in run.Task.Steps)
        {
            recipe.Append('\0').Append((step.Shell ?? run.Task.Shell).Program).Append(step.If?.Text);
            try
            {
                foreach (var scope in Loops.Rounds(step, run))
                {
                    var rendered = Templates.Template.Render(step.Script ?? step.Call!.Name, scope);
                    recipe
                        .Append('\0')
                        .AppendJoin(
                            '\0',
                            rendered.Pieces.SelectMany(piece =>
                                piece is Templates.TextPiece value ? value.Words : [piece.Text]
                            )
                        );
                    foreach (var variable in step.Call?.Variables ?? [])
                        recipe
                            .Append('\0')
                            .Append(variable.Name)
                            .Append(LogicFunctions.Identity(run.Evaluator.Evaluate(variable, scope).Data));
                }
            }
            catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate)
            {
                // It uses what only the run will give, such as captured output, so its text has to do.
                recipe.Append((step.Script ?? step.Call!.Name).Text);
            }
        }
        return recipe.Replace(run.Session.Bundle.Folder, "").ToString();
    }
}
