using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Whether a task is up to date, by its <c>status</c> and by what its last success left on record.</summary>
internal sealed class TaskFreshness(TaskRun run)
{
    private readonly FreshnessRules _rules = run.Task.Freshness;
    private readonly string _root = run.Session.Bundle.Folder;

    public ContentHashes Hashes => new(UserCache.Open("files"), ContentHashes.KeyFor($"{_root}\0{Identity}"));

    public StateFile State
    {
        get
        {
            var readable = string.Concat(run.Request.Name.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
            return new StateFile(run.Session.StateFolder, $"{readable}-{ContentHashes.KeyFor(Identity)[..12]}", _root);
        }
    }

    /// <summary>Tells this task's state from that of the same task with another label or folder.</summary>
    private string Identity =>
        $"{Path.GetFileName(run.Task.Origin.File)}\0{run.Request.Name}\0{run.Label}\0{Path.GetRelativePath(_root, run.Folder)}";

    /// <summary>Looks at the sources now. Null when the task keeps no state.</summary>
    public SourceCheck? CheckSources(bool isForced = false)
    {
        var remembersOutputs = run.Request.Conventions.RemembersOutputs;
        var hasSources = _rules.Sources.Count > 0;
        var keepsOutputs = remembersOutputs && _rules.Generates.Count > 0 && _rules.Status.Count > 0;
        if (hasSources ? !HasWorkingMethod(isForced) : !keepsOutputs)
            return null;
        var state = State;
        return new SourceCheck(hasSources ? Inputs() : null, run.Files.Generates, state)
        {
            RemembersOutputs = remembersOutputs,
        };
    }

    public bool IsUpToDate(Stopping stop = default) => IsUpToDate(CheckSources(), stop);

    public bool IsUpToDate(SourceCheck? check, Stopping stop)
    {
        if (_rules.Sources.Count + _rules.Status.Count == 0)
            return false;
        if (!_rules.Status.All(script => run.Shell.Succeeds(script, run.Scope, stop)))
            return false;
        return check?.IsFresh() ?? _rules.Sources.Count == 0;
    }

    private bool HasWorkingMethod(bool isForced)
    {
        if (run.Files.Method is null && !isForced)
            throw new SnabException(
                FailureKind.InvalidTemplate,
                $"invalid method \"{run.Files.MethodName}\"",
                _rules.Method!.Span,
                "it must be one of checksum, timestamp, none"
            );
        return run.Files.Method is FreshnessMethod.Checksum or FreshnessMethod.Timestamp;
    }

    private TaskInputs Inputs()
    {
        var hashes = run.Files.Method == FreshnessMethod.Checksum ? Hashes : null;
        if (!run.Request.Conventions.FingerprintsCommands)
            return new TaskInputs(run.Files.Sources, hashes, Recipe: null, _root);
        var recipe = new Recipe(run);
        return new TaskInputs(run.Files.Sources, hashes, recipe.Commands, _root) { Details = recipe.Details };
    }
}
