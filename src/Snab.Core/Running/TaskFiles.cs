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
    private StateFile? _checkedState;

    private FreshnessRules Rules => run.Task.Freshness;

    private Conventions Conventions => run.Task.Origin.Conventions;

    public FileSet Sources => field ??= TaskGlobs.SetOf(run, Rules.Sources);

    public FileSet Generates => field ??= TaskGlobs.SetOf(run, Rules.Generates);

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

    /// <summary>Looks at the sources now. Null when the task keeps no state.</summary>
    public SourceCheck? CheckSources(bool isForced = false)
    {
        var hasSources = Rules.Sources.Count > 0;
        var keepsOutputs = Conventions.RemembersOutputs && Rules.Generates.Count > 0 && Rules.Status.Count > 0;
        if (hasSources ? !HasWorkingMethod(isForced) : !keepsOutputs)
            return null;
        _checkedState = State();
        return new SourceCheck(hasSources ? Inputs() : null, Generates, _checkedState)
        {
            RemembersOutputs = Conventions.RemembersOutputs,
        };
    }

    public bool IsUpToDate(SourceCheck? check)
    {
        if (Rules.Sources.Count + Rules.Status.Count == 0)
            return false;
        if (!Rules.Status.All(script => run.Shell.Succeeds(script, run.Scope, run.Stop)))
            return false;
        return check?.IsFresh() ?? Rules.Sources.Count == 0;
    }

    /// <summary>Records the outcome of a run that this task shared under another of its names.</summary>
    public void CopyStateFrom(TaskFiles other)
    {
        if (other._checkedState is { } state)
            State().CopyFrom(state);
    }

    private bool HasWorkingMethod(bool isForced)
    {
        if (Method is "checksum" or "timestamp")
            return true;
        if (Method == "none" || isForced)
            return false;
        throw new SnabException(
            FailureKind.InvalidTemplate,
            $"invalid method \"{Method}\"",
            Rules.Method!.Span,
            "it must be one of checksum, timestamp, none"
        );
    }

    private StateFile State()
    {
        var readable = string.Concat(run.Name.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        return new StateFile(
            run.Session.StateFolder,
            $"{readable}-{ContentHashes.KeyFor(Identity)[..12]}",
            run.Session.Bundle.Folder
        );
    }

    private TaskInputs Inputs() =>
        new(
            Sources,
            Method == "checksum" ? Hashes : null,
            Conventions.FingerprintsCommands ? Recipe() : null,
            run.Session.Bundle.Folder
        );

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
