using Snab.Core.Freshness;
using Snab.Core.Results;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Spares one call its cmds where an earlier run allows that, and records this run for later ones.</summary>
internal sealed class SkipOrRestore(ReachedTask task, Stopping stop) : IDisposable
{
    private readonly TaskRun _run = task.Run;
    private readonly List<OutputLock?> _locks = [];
    private FreshnessCheck _check = null!;
    private CachedResult? _result;
    private RunRecorder? _recorder;

    private Session Session => _run.Session;

    public bool IsUpToDate()
    {
        var takesLock = _run.Task.Freshness.Sources.Count > 0 && !Session.Options.Dry && !_run.Request.IsRecursive;
        var stateBefore = takesLock ? _run.Identity.State.Stamp : null;
        var isUpToDate = Check();
        if (!isUpToDate && takesLock && _check.KeepsState && _locks.Count == 0)
        {
            var hasWaited = TakeLock();
            if (hasWaited || _run.Identity.State.Stamp != stateBefore)
                isUpToDate = Check();
        }
        if (Session.Options.Verbosity > 0 && _check.IdlePatterns() is [var idle])
            Session.Host.Report(new Notice($"in the sources of \"{_run.Label}\", {idle.Text}"));
        if (!isUpToDate)
            return false;
        if (!Session.Options.Dry)
            _check.UpgradeState();
        if (_check is { KeepsState: true, RecordsOutputs: true })
            task.NoteOutputs(_check.Outputs);
        task.Skip = AsSkipped(_run, _check.IsCached ? _check.Inputs!.Before.Keys : [], _check.Outputs);
        return true;
    }

    /// <summary>For a task that is up to date, what a caller with <c>cache</c> needs to know. It holds no list of sources, which would stay in memory.</summary>
    private static Func<SkippedTask> AsSkipped(TaskRun run, string[] keys, List<OutputFile> outputs) =>
        () =>
        {
            var isKept = Array.Exists(keys, key => run.Session.Results.Local.Has(key, default));
            return new(
                run.Call,
                isKept ? [.. outputs.Where(output => output.IsMade).Select(output => output.Path)] : null
            );
        };

    /// <summary>Marks the task as started. False when a stored result has taken the place of its cmds.</summary>
    public bool Start()
    {
        var reasons = Session.Options.Verbosity > 0 && _check.CanBeUpToDate ? _check.Reasons() : [];
        if (!Session.Options.Silent && _check.ChangedOutputs() is [var changed])
            Session.Host.Report(new Notice($"\"{_run.Label}\" has a {changed.Text}"));
        var isRecorded = _check.KeepsState && !Session.Options.Dry;
        if (isRecorded)
            _ = _check.Record(TaskState.Of(null, _check.Outputs.FindAll(output => output.IsMade)));
        if (_run.Task.Freshness.Generates.Count > 0)
            Session.Recordings.StartWriting(new Writer(_run.Request, _run.OutputsIfSound));
        if (!Session.Options.Dry)
            TaskShell.MakeFolder(_run.Folder);
        _result = isRecorded && _check.IsCached ? new CachedResult(_run, _check, stop) : null;
        if (!_check.IsForced && _result?.Restore() is { } restored)
        {
            RecordSuccess(_check.Inputs!.Before, restored, isRestored: true);
            return false;
        }
        if (reasons.Count > 0)
            Session.Host.Report(new TaskStale(_run.Call, reasons));
        if (isRecorded && _check.Inputs is not null && StartsClean())
            RemoveOwnOutputs();
        _recorder = isRecorded ? new RunRecorder(_run, _check, _result?.NewLog()) : null;
        return true;
    }

    public void NoteSuccess()
    {
        if (_recorder is null)
            return;
        var (after, outputs) = (_check.Inputs?.Read(), _recorder.Outputs());
        var files = outputs.ConvertAll(output => output.File);
        if (after is not null && _recorder.Disturbance(after) is { } disturbance)
        {
            if (_result is null)
                Session.Host.Report(
                    new Notice(Session.Secrets.Masked($"\"{_run.Label}\" will run again: {disturbance}"), Level: 1)
                );
            _result?.TellNotKept(disturbance);
            // With the inputs on record, `--why` can name what changed.
            _ = _check.Record(TaskState.Of(TaskState.Disturbed, files), _check.Inputs!.Before);
            return;
        }
        _result?.Keep(_recorder, outputs);
        RecordSuccess(after, files);
    }

    /// <summary>Records what the cmds have written all the same, so that a later run knows whose those files are.</summary>
    /// <param name="wasStopped">A signal or another task has ended the cmds, which says nothing about their inputs.</param>
    public void NoteFailure(bool wasStopped)
    {
        if (_recorder is not null && _check.RecordsOutputs)
            _ = _check.Record(
                TaskState.Of(null, [.. _recorder.Outputs().Select(output => output.File).Where(file => file.IsMade)])
            );
        if (!wasStopped)
            _result?.NoteFailure();
    }

    public void Dispose()
    {
        if (_run.Task.Freshness.Generates.Count > 0)
            Session.Recordings.EndWriting(_run.Request);
        _recorder?.Dispose();
        _result?.Dispose();
        _locks.ForEach(held => held?.Dispose());
    }

    // An audit must see the tool read its inputs, and an incremental tool cannot clear away files that it never made.
    private bool StartsClean()
    {
        var leftovers = _check.IsCached ? _run.Task.Freshness.Cache!.Leftovers : default(Leftovers?);
        return Session.Options.IsAudit
            || _check.Last?.Fingerprint == TaskState.Audited
            || leftovers == Leftovers.Removed
            || (leftovers == Leftovers.Kept && _check.Last?.IsRestored == true);
    }

    // A file that the task rewrites in place is also a source, and must stay.
    private void RemoveOwnOutputs()
    {
        HashSet<string> inputs = [.. _check.Inputs!.Before.Files, .. _check.Inputs.OtherFiles()];
        for (var i = _check.Outputs.Count - 1; i >= 0; i--)
        {
            if (_check.Outputs[i] is { MayBeRemoved: true } output && !inputs.Contains(output.Path))
                output.Remove();
        }
    }

    private bool Check()
    {
        _check = new FreshnessCheck(_run, task, stop);
        return !_check.IsForced && _check.IsUpToDate();
    }

    /// <summary>Returns whether another run had the lock.</summary>
    private bool TakeLock()
    {
        var hasWaited = false;
        void OnWait()
        {
            hasWaited = true;
            stop.ThrowIfStopped();
        }

        void OnLongWait() => Session.Host.Report(new Notice($"waiting for another run of \"{_run.Label}\""));
        foreach (var name in _run.Identity.LockNames())
            Session.Slots.Yielding(() => _locks.Add(OutputLock.Take(name, OnWait, OnLongWait)));
        return hasWaited;
    }

    private void RecordSuccess(InputList? inputs, List<OutputFile> outputs, bool isRestored = false)
    {
        inputs = inputs is null ? null : _check.Inputs!.AsNextRunFinds(inputs);
        var fingerprint = _result?.IsBoundHere == true ? inputs!.FingerprintHere : inputs?.Fingerprint ?? "status";
        if (Session.Options.IsAudit && _check.IsCached)
            fingerprint = TaskState.Audited;
        if (_check.Record(TaskState.Of(fingerprint, outputs) with { IsRestored = isRestored }, inputs) is { } reason)
            Session.Host.Report(new Notice($"cannot record that \"{_run.Request.Name}\" is up to date: {reason}"));
        if (_check.RecordsOutputs)
            task.NoteOutputs(outputs);
    }
}
