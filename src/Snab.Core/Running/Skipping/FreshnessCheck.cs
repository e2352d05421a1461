using Snab.Core.Freshness;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Whether a task is up to date, and if not why: its <c>status</c>, and its files as they are now against its last success.</summary>
internal sealed class FreshnessCheck
{
    private readonly TaskRun _run;
    private readonly Stopping _stop;
    private readonly ReleasedState? _released;
    private TemplateText? _failedStatus;

    /// <param name="reached">Null where no run has been through the task's dependencies.</param>
    public FreshnessCheck(TaskRun run, ReachedTask? reached = null, Stopping stop = default)
    {
        (_run, _stop) = (run, stop);
        var hasSources = Rules.Sources.Count > 0;
        KeepsState = hasSources ? HasWorkingMethod() : RecordsOutputs && Rules.Status.Count > 0;
        if (!KeepsState)
            return;
        Last = State.Read();
        var countsDependencies =
            hasSources
            && (IsCached || run.Request.Conventions.FingerprintsCommands || run.Task.Origin.Member is not null);
        var dependencies = countsDependencies
            ? (reached ?? new ReachedTask(run, DependencyOutcome.Done)).Dependencies
            : [];
        _released = Last is null ? ReleasedState.Of(run) : null;
        Last ??= _released?.WithoutInputs();
        Inputs = hasSources ? new TaskInputs(run, dependencies, Last, IsCached) : null;
        if (_released is not null)
            Last = _released.Upgrade(Last!, Inputs, dependencies);
    }

    public bool KeepsState { get; }

    /// <summary>Null when the task never ran, or keeps no state.</summary>
    public TaskState? Last { get; }

    /// <summary>Null for a task that only its <c>status</c> judges.</summary>
    public TaskInputs? Inputs { get; }

    /// <summary>What is under <c>generates</c> before the task runs. Empty unless <see cref="RecordsOutputs"/>.</summary>
    public List<OutputFile> Outputs => field ??= RecordsOutputs ? _run.ScanOutputs(Last) : [];

    /// <summary>Without <c>sources</c> or <c>status</c> a task always runs.</summary>
    public bool CanBeUpToDate => Rules.Sources.Count + Rules.Status.Count > 0;

    public bool IsCached =>
        Rules.Cache is not null && _run.Files.Method is FreshnessMethod.Checksum or FreshnessMethod.Timestamp;

    /// <summary>The caller wants the cmds to run in any case.</summary>
    public bool IsForced => _run.IsForced || (_run.Session.Options.SkipsCache && IsCached);

    public bool RecordsOutputs => Rules.Generates.Count > 0 && (_run.Request.Conventions.RemembersOutputs || IsCached);

    private FreshnessRules Rules => _run.Task.Freshness;

    private StateFile State => _run.Identity.State;

    // Globs that find nothing are more likely mistyped than unchanged, though go-task trusts them.
    private bool LacksSources => Inputs is { Own.CountsCommands: true, Before.Files.Count: 0 };

    public bool IsUpToDate() =>
        CanBeUpToDate && PassesStatus() && (KeepsState ? MatchesLastSuccess() : Rules.Sources.Count == 0);

    public bool PassesStatus()
    {
        _failedStatus = Rules.Status.FirstOrDefault(script => !_run.Shell.Succeeds(script, _run.Scope, _stop));
        return _failedStatus is null;
    }

    public bool MatchesLastSuccess()
    {
        if (LacksSources || !_run.Files.Generates.IsComplete())
            return false;
        return Last is null ? IsFreshWithoutState() : HasSameInputs(Last) && CompareOutputs(Last) is ([], []);
    }

    /// <summary>Returns why the state could not be written, or null. An earlier version's state goes once this one exists.</summary>
    public string? Record(TaskState state, InputList? inputs = null)
    {
        var failure = State.Write(state, inputs);
        _released?.Remove();
        return failure;
    }

    /// <summary>For a task that is up to date, stores an earlier version's success in today's form.</summary>
    public void UpgradeState()
    {
        if (_released is not null)
            _ = Record(TaskState.Of(Last!.Fingerprint, Outputs) with { IsUpgraded = true }, Inputs?.Before);
    }

    /// <summary>Why the task is to run, after <see cref="IsUpToDate"/> or <see cref="IsForced"/> has said so.</summary>
    public List<Reason> Reasons()
    {
        if (IsForced)
            return [new("forced", _run.IsForced ? "--force" : "--no-cache")];
        if (!CanBeUpToDate)
            return [new("always", "it has no sources or status")];
        List<Reason> reasons = [];
        if (_failedStatus is { } status)
            reasons.AddRange(Reason.About("status", "failed status", [Input.Excerpt(status)]));
        if (!KeepsState && Rules.Sources.Count > 0)
            reasons.Add(
                new(
                    "always",
                    _run.Task.ImportedFrom is { } file ? $"it is from {file}, and always runs" : "its method is none"
                )
            );
        else if (KeepsState && !MatchesLastSuccess())
            reasons.AddRange(Differences());
        return Masked(reasons);
    }

    /// <summary>Names the patterns in <c>sources</c> that find nothing. Such a typo hides every change to the files that were meant.</summary>
    public List<Reason> IdlePatterns() =>
        Inputs is null ? [] : Masked([.. Reason.About("no_match", "no file matches", _run.Files.Sources.IdleGlobs())]);

    /// <summary>Names the outputs that somebody else has changed since the last success, and that the run will replace.</summary>
    public List<Reason> ChangedOutputs()
    {
        var changed = Last is { Fingerprint: not null } && !IsForced ? CompareOutputs(Last).Changed : [];
        var names = changed.Select(path => FileNames.From(_run.Session.Bundle.Folder, path));
        return Masked([.. Reason.About("changed_output", "changed output", names)]);
    }

    // A secret may be part of a file's name.
    private List<Reason> Masked(List<Reason> reasons)
    {
        var secrets = _run.Session.Secrets;
        secrets.NoteVariables(_run);
        return reasons.ConvertAll(reason => new Reason(
            reason.Kind,
            secrets.Masked(reason.Text),
            [.. reason.Names.Select(secrets.Masked)]
        ));
    }

    private List<Reason> Differences()
    {
        if (LacksSources)
            return [new("no_sources", "its sources match no file")];
        if (Last is { Fingerprint: null })
            return [new("unfinished", "its last run failed, or was stopped")];
        if (Last is { Fingerprint: TaskState.Audited })
            return [new("unfinished", "its last run was an audit, which keeps no result")];
        if (Last is { Fingerprint: TaskState.Disturbed })
            return
            [
                new("unfinished", "its inputs changed under its last run"),
                .. State.RecordOf(Last)?.Differences(Inputs!.Before) ?? [],
            ];
        if (Last is null && !IsFreshWithoutState())
            return [new("never_ran", "never ran")];
        var root = _run.Session.Bundle.Folder;
        var lost = Last is null ? [] : CompareOutputs(Last).Lost;
        var missing = _run.Files.Generates.Missing(root).Union(lost.Select(path => FileNames.From(root, path)));
        return
        [
            .. Last is null || HasSameInputs(Last) ? [] : InputDifferences(Last),
            .. Reason.About("missing_output", "missing output", missing),
            .. ChangedOutputs(),
        ];
    }

    private List<Reason> InputDifferences(TaskState last)
    {
        var record = _released is null ? State.RecordOf(last) : _released.RecordFor(Inputs!);
        var reasons = record?.Differences(Inputs!.Before) ?? [];
        return reasons.Count > 0
            ? reasons
            : [new("unknown", "its inputs differ from those on record; the next run will record enough to say which")];
    }

    private bool HasSameInputs(TaskState last) =>
        last.Fingerprint is { } known
        && (Inputs is null || known == Inputs.Before.Fingerprint || known == Inputs.Before.FingerprintHere);

    private (List<string> Lost, List<string> Changed) CompareOutputs(TaskState last)
    {
        if (!RecordsOutputs)
            return ([], []);
        var (tree, now) = (_run.OutputsIfSound()!, Outputs.ToDictionary(output => output.Path));
        var (lost, changed) = (new List<string>(), new List<string>());
        foreach (var (path, recorded) in last.Outputs)
        {
            // An output that `generates` no longer names is no longer needed, and neither is a folder as such.
            if (!now.TryGetValue(path, out var output))
                lost.AddRange(recorded.Version != 0 && tree.Covers(path) ? [path] : []);
            // A file that only a wildcard takes in may be somebody else's, and a `status` is the judge of what it guards.
            else if (
                output.Recorded.Version != recorded.Version
                && Inputs is not null
                && (recorded.IsMade || tree.Names(path))
            )
                changed.Add(path);
        }
        return (lost, changed);
    }

    // Like make, go-task trusts outputs that are newer than their sources even if it never built them.
    private bool IsFreshWithoutState() =>
        Inputs is null || (Inputs.Own is { ComparesTimes: true, CountsCommands: false } && _run.Files.IsBuiltSince(0));

    private bool HasWorkingMethod()
    {
        if (_run.Files.Method is null && !_run.IsForced)
            throw new SnabException(
                FailureKind.InvalidTemplate,
                $"invalid method \"{_run.Files.MethodName}\"",
                Rules.Method!.Span,
                "it must be one of checksum, timestamp, none"
            );
        return _run.Files.Method is FreshnessMethod.Checksum or FreshnessMethod.Timestamp;
    }
}
