using Snab.Core.Freshness;
using Snab.Core.Results;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Spares one call its cmds where an earlier run allows that, and records this run for later ones.</summary>
internal sealed class SkipOrRestore(TaskRun run, Stopping stop) : IDisposable
{
    private readonly TaskFreshness _freshness = new(run, stop);
    private SourceCheck? _check;
    private OutputLock? _turn;
    private CachedResult? _result;
    private CacheRecorder? _watch;

    /// <summary>Null when the task keeps none.</summary>
    public StateFile? State => _check is null ? null : _freshness.State;

    private Session Session => run.Session;

    private SourceCheck? Record => Session.Options.Dry ? null : _check;

    public bool IsUpToDate()
    {
        if (_freshness.IsCached && run.Task.Freshness.Generates.Count > 0 && !Session.Options.Dry)
            Session.Slots.Yielding(TakeTurn);
        _check = _freshness.CheckSources(run.IsForced);
        if (_freshness.IsForced || !_freshness.IsUpToDate(_check))
            return false;
        Record?.CompleteState();
        return true;
    }

    /// <summary>After <see cref="IsUpToDate"/>, what a caller with <c>cache</c> needs to know.</summary>
    public SkippedTask AsSkipped()
    {
        using var result = _freshness.Keyed is null ? null : new CachedResult(run, _freshness, _check!, stop);
        return new SkippedTask(run, result?.SoundOutputs());
    }

    /// <summary>Marks the task as started. False when a stored result has taken the place of its cmds.</summary>
    public bool Start()
    {
        var reasons = Session.Options.Verbosity > 0 && _freshness.CanBeUpToDate ? _freshness.Reasons(_check) : [];
        if (Record is { } record && _freshness.Keyed is not null)
            _result = new CachedResult(run, _freshness, record, stop);
        Record?.MarkRunning();
        if (run.Task.Freshness.Generates.Count > 0)
            Session.Recordings.StartWriting(run);
        if (!Session.Options.Dry)
            TaskShell.MakeFolder(run.Folder);
        if (_result is not null && !_freshness.IsForced && _result.Restore() is { } restored)
        {
            RecordResult(restored.Origins, restored.Files);
            return false;
        }
        if (reasons.Count > 0)
            Session.Host.Report(new TaskStale(run.Label, reasons));
        _watch = _result?.Watch();
        return true;
    }

    public void NoteSuccess()
    {
        if (Record is not { } record)
            return;
        if (!record.IsSettled(out var after))
            _result?.TellNotKept("its inputs changed while it ran");
        else if (_watch is null)
            RecordSuccess(after, origins: null);
        else if (_watch.Finish() is { } disturbance)
            _result!.TellNotKept(disturbance);
        else
            RecordResult(_result!.Keep(_watch));
    }

    public void NoteFailure() => _result?.NoteFailure();

    public void Dispose()
    {
        if (run.Task.Freshness.Generates.Count > 0)
            Session.Recordings.EndWriting(run);
        _watch?.Dispose();
        _result?.Dispose();
        _turn?.Dispose();
    }

    private void TakeTurn()
    {
        var generates = run.Task.Freshness.Generates.Select(pattern => run.Files.Paths.Render(pattern.Glob).Path);
        var identity = string.Join('\0', [run.Folder, run.Request.Name, .. generates]);
        // A task that calls itself has the turn already.
        if (run.Request.IsRecursive)
            return;
        var waiting = new Notice($"waiting for another run of \"{run.Label}\"");
        _turn = OutputLock.Take(identity, stop.ThrowIfStopped, () => Session.Host.Report(waiting));
    }

    private void RecordResult(OutputOrigins origins, List<string>? outputs = null)
    {
        var inputs = _freshness.Keyed!.Afterwards();
        if (_result!.IsBoundHere)
            inputs = inputs with { Fingerprint = inputs.FingerprintHere! };
        RecordSuccess(inputs, origins, outputs);
    }

    private void RecordSuccess(InputState? inputs, OutputOrigins? origins, List<string>? outputs = null)
    {
        if (_check!.RecordSuccess(inputs, origins, outputs) is { } reason)
            Session.Host.Report(new Notice($"cannot record that \"{run.Request.Name}\" is up to date: {reason}"));
    }
}
