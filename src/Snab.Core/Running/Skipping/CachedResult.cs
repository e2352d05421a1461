using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Results;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>The result of one call of a task with <c>cache</c>. Make it before the task's state says that it runs.</summary>
internal sealed class CachedResult : IDisposable
{
    private readonly TaskRun _run;
    private readonly TaskFreshness _freshness;
    private readonly InputState _inputs;
    private readonly Stopping _stop;
    private readonly OutputArea _area;
    private readonly Lazy<OutputOrigins?> _lastOrigins;
    private readonly CancellationTokenSource _cancellation;
    private string? _usedKey;

    public CachedResult(TaskRun run, TaskFreshness freshness, SourceCheck check, Stopping stop)
    {
        (_run, _freshness, _inputs, _stop) = (run, freshness, check.Before!, stop);
        var (root, state) = (run.Session.Bundle.Folder, freshness.State);
        var last = state.LastSuccess();
        _lastOrigins = new(() => last is null ? null : state.RecordOf(last)?.Origins);
        _area = new OutputArea(root, run.Files.Generates.Tree(root));
        _cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop.Abort, Signals.Arrival);
    }

    /// <summary>The result that was restored or kept holds the project's path, and is good only there.</summary>
    public bool IsBoundHere => _usedKey == _inputs.FingerprintHere;

    private Session Session => _run.Session;

    private ResultStores Stores => Session.Results;

    private string[] Keys => [_inputs.Fingerprint, _inputs.FingerprintHere!];

    private string? Obstacle => _inputs.Files.Count == 0 ? "its sources match no file" : _freshness.Keyed!.Obstacle;

    // Clean-up goes on after a signal, and then leaves the network alone.
    private bool MayUseStores => Obstacle is null && !Session.Options.SkipsCache && Signals.Count == 0;

    /// <summary>Whether a store has the result, for a forecast.</summary>
    public bool IsStored()
    {
        if (!MayUseStores)
            return false;
        try
        {
            using var entry = FirstOf(key => Stores.OpenLocal(key, _stop.ThrowIfStopped));
            if (entry is null)
                return Keys.Any(key => Stores.IsShared(key, _cancellation.Token));
            // It throws where a restore would be refused.
            _ = Plan(entry);
            return true;
        }
        catch (Exception e) when (IsSetback(e))
        {
            return false;
        }
    }

    /// <summary>Of a task that is up to date, its outputs, if its last run was kept and they are as that left them.</summary>
    public List<string>? SoundOutputs()
    {
        if (!Keys.Any(key => Stores.Local.Has(key, default)) || _lastOrigins.Value is not { } origins)
            return null;
        var made = _area.Tree.Entries().FindAll(output => origins.Made.ContainsKey(output.Path));
        return made.TrueForAll(origins.IsOwn) ? made.ConvertAll(output => output.Path) : null;
    }

    /// <summary>Puts the files in place and replays the output. Null when the cmds must run.</summary>
    public Restoration? Restore()
    {
        if (!MayUseStores)
            return null;
        using var entry = FirstOf(key => Attempt(() => OpenLocal(key))) ?? FirstOf(key => Attempt(() => Fetch(key)));
        if (entry is null || Attempt(() => Unpack(entry)) is not { } restoration)
            return null;
        // A status may ask about more than the files.
        if (_run.Task.Freshness.Status.Count > 0 && !_freshness.PassesStatus())
            return null;
        Stores.Local.NoteUse(_usedKey = entry.Key);
        Session.Host.Report(new TaskRestored(_run.Label));
        var labels = Session.Output.LabelsOf(() => _run.Prefix, text => _run.Show(text));
        Session.Output.Replay(labels, entry.Replay, Session.Recordings.Of(_run.Request));
        _stop.ThrowIfStopped();
        return restoration;
    }

    public CacheRecorder Watch() =>
        new(_run, _freshness.Keyed!, _area, _lastOrigins.Value, MayUseStores ? new OutputLog() : null);

    /// <summary>Stores what the cmds have left, if that is sound, and says where each output came from.</summary>
    public OutputOrigins Keep(CacheRecorder watch)
    {
        var outputs = _area.Tree.Entries();
        var origins = watch.OriginsOf(outputs);
        var made = outputs.Where(output => origins[output] != ItemOrigin.Found);
        var versions = made.ToDictionary(output => output.Path, OutputOrigins.VersionOf);
        try
        {
            if ((Obstacle ?? watch.Doubt()) is { } flaw)
                throw new UnusableResult(flaw);
            if (watch.Log is { } log)
                _usedKey = new ResultKeeper(_run, _area, _stop).Store(
                    _freshness.Keyed!,
                    _inputs,
                    new(outputs, origins, log),
                    _cancellation.Token
                );
        }
        catch (Exception e) when (IsSetback(e))
        {
            TellNotKept(e.Message);
        }
        return new OutputOrigins(versions, [.. outputs.Select(output => output.Path).Except(versions.Keys)]);
    }

    /// <summary>The cmds have failed with these inputs, so no earlier success may stand in for them.</summary>
    public void NoteFailure()
    {
        // An ordinary run has just asked the shared store, and left what it gave in the user's.
        foreach (var key in Keys.Where(key => _freshness.IsForced || Stores.Local.Has(key, default)))
            Stores.Distrust(key);
    }

    public void TellNotKept(string reason)
    {
        if (!Session.Options.SkipsCache)
            Tell($"the result of \"{_run.Label}\" is not kept: {reason}");
    }

    public void Dispose() => _cancellation.Dispose();

    // .NET reports a file-size limit as an argument out of range.
    private static bool IsSetback(Exception e) =>
        e is UnusableResult or IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    // A secret may be part of a file's name.
    private void Tell(string text) => Session.Host.Report(new Notice(Session.Secrets.Masked(text)));

    private ResultEntry? FirstOf(Func<string, ResultEntry?> open) => open(Keys[0]) ?? open(Keys[1]);

    private T? Attempt<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (Exception e) when (IsSetback(e))
        {
            Tell($"the cached result of \"{_run.Label}\" is not used: {e.Message}");
            return null;
        }
    }

    private ResultEntry? OpenLocal(string key)
    {
        try
        {
            return Stores.OpenLocal(key, _stop.ThrowIfStopped);
        }
        catch (UnusableResult)
        {
            Stores.Local.Remove(key);
            throw;
        }
    }

    private ResultEntry? Fetch(string key) => Stores.Fetch(key, _cancellation.Token) ? OpenLocal(key) : null;

    private Restoration Plan(ResultEntry entry) => new(entry, _area, () => _lastOrigins.Value);

    private Restoration Unpack(ResultEntry entry)
    {
        var restoration = Plan(entry);
        // The files may be those of a task that the cmds call, whose state would then vouch for others.
        var writers = _freshness.Keyed!.Called.Where(called =>
            called.Files.Generates.Tree(_area.Root).MayOverlap(_area.Tree)
        );
        foreach (var state in writers.Select(called => new TaskFreshness(called).State).Where(state => state.Exists))
            _ = state.MarkRunning();
        restoration.Run(_stop.ThrowIfStopped);
        return restoration;
    }
}
