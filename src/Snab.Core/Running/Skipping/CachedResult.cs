using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Results;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Restores or keeps the result of one call of a task with <c>cache</c>.</summary>
internal sealed class CachedResult(TaskRun run, FreshnessCheck check, Stopping stop) : IDisposable
{
    private readonly TaskInputs _inputs = check.Inputs!;
    private readonly OutputArea _area = new(
        run.Identity.Project,
        run.Files.Generates.Tree(run.Identity.Project.Folder)
    );
    private readonly CancellationTokenSource _cancellation = CancellationTokenSource.CreateLinkedTokenSource(
        stop.Abort,
        Signals.Arrival
    );
    private string? _usedKey;
    private List<string>? _hindrances;

    /// <summary>The result that was restored or kept holds the project's path, and is good only there.</summary>
    public bool IsBoundHere => _usedKey == Keys[1];

    private Session Session => run.Session;

    private CacheRules Rules => run.Task.Freshness.Cache!;

    private ResultStores Stores => Session.Results;

    private string[] Keys => _inputs.Before.Keys;

    // Clean-up goes on after a signal, and then leaves the network alone.
    private bool MayUseStores => _inputs.Obstacle is null && !Session.Options.SkipsCache && Signals.Count == 0;

    /// <summary>Null when the result is not to be kept.</summary>
    public OutputLog? NewLog() => MayUseStores ? new OutputLog() : null;

    /// <summary>Whether a run would restore the result. A shared one is fetched, since only its list of files can tell.</summary>
    /// <param name="hindrances">Gets what keeps the run from using or keeping a result.</param>
    public bool CanBeRestored(List<string> hindrances)
    {
        _hindrances = hindrances;
        if (_inputs.Obstacle is { } obstacle)
            Tell($"its result cannot be kept: {obstacle}");
        using var entry = Open();
        return entry is not null && Attempt(() => Plan(entry)) is not null;
    }

    /// <summary>Puts the files in place and replays the output. Returns the outputs, or null when the cmds must run.</summary>
    public List<OutputFile>? Restore()
    {
        var wasKept = Stores.Settings.Place is not null && Keys.Any(key => Stores.Local.Has(key, default));
        using var entry = Open();
        if (entry is null || Attempt(() => Unpack(entry)) is not { } outputs)
            return null;
        // A status may ask about more than the files.
        if (run.Task.Freshness.Status.Count > 0 && !check.PassesStatus())
            return null;
        Stores.Local.NoteUse(_usedKey = entry.Key);
        Session.Host.Report(new TaskRestored(run.Call));
        var labels = run.LabelsFor(Session.Output);
        if (Rules.Replays)
            Session.Output.Replay(labels, entry, _area.Project.Folder, Session.Recordings.LogsOf(run.Request));
        if (wasKept)
            Stores.Share(entry.Key, unlessThere: true, _cancellation.Token);
        stop.ThrowIfStopped();
        return outputs;
    }

    /// <summary>Stores what the cmds have left if that is sound, and otherwise says why not.</summary>
    public void Keep(RunRecorder recorder, List<(OutputFile File, ItemAuthor Author)> outputs)
    {
        try
        {
            if ((_inputs.Obstacle ?? recorder.Doubt()) is { } flaw)
                throw new UnusableResult(flaw);
            if (Rules.Leftovers == Leftovers.Kept)
                outputs = outputs.ConvertAll(output =>
                    output.Author == ItemAuthor.Unknown ? (output.File, ItemAuthor.EarlierRun) : output
                );
            else if (recorder.Leftovers is [var leftover, ..])
                throw new UnusableResult(
                    $"{FileNames.From(_area.Project.Outer, leftover.Path)} is left from an earlier run. {MendFor(leftover)}"
                );
            if (recorder.Log is not { } log)
                return;
            var foreign = BuiltByOthers(outputs.FindAll(output => output.File.Kind != EntryKind.Folder));
            // A whole result must not give way to one that only this checkout can use.
            if (foreign.Exists(IsEditedInPlace) || (foreign.Count > 0 && Stores.Local.Has(Keys[0], default)))
                throw new UnusableResult(AboutForeign(foreign));
            _usedKey = Store(new EntryDraft(outputs, log, new(run.Task.Steps.Select(step => step.Script?.Text ?? ""))));
            if (foreign is [var first, ..])
                Advise(
                    $"-{Input.Trace(first.Path)}",
                    $"the result of \"{run.Label}\" is good only beside the same files: {AboutForeign(foreign)}"
                );
        }
        catch (Exception e) when (IsSetback(e))
        {
            TellNotKept(e.Message);
        }
    }

    /// <summary>The cmds have failed with these inputs, so no earlier success may stand in for them.</summary>
    public void NoteFailure()
    {
        // An ordinary run has just asked the shared store, and left what that gave in the user's store.
        foreach (var key in Keys.Where(key => check.IsForced || Stores.Local.Has(key, default)))
            Stores.Distrust(key);
    }

    public void TellNotKept(string reason)
    {
        if (!Session.Options.SkipsCache)
            Tell($"the result of \"{run.Label}\" is not kept: {reason}");
    }

    public void Dispose() => _cancellation.Dispose();

    private static string MendFor(OutputFile leftover) =>
        !leftover.MayBeRemoved
            ? "Something else has written to it too, so remove it yourself"
            : "Under 'cache', 'outputs: clean' removes such files first, and 'outputs: incremental' keeps them for a tool that leaves only good files alone";

    // .NET reports a file-size limit as an argument out of range.
    private static bool IsSetback(Exception e) =>
        e is UnusableResult or IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    // A secret may be part of a file's name.
    private void Tell(string text)
    {
        if (_hindrances is null)
            Session.Host.Report(new Notice(Session.Secrets.Masked(text)));
        _hindrances?.Add(Session.Secrets.Masked(text));
    }

    // Once for each task, since the advice is the same every time.
    private void Advise(string topic, string advice)
    {
        var (told, key) = (UserCache.Open("told"), run.Identity.CacheKey + topic);
        if (told.Read(key).Count > 0 && Session.Options.Verbosity == 0)
            return;
        told.Write(key, [1]);
        Tell(advice);
    }

    private void TellBound(string output) =>
        Advise(
            "",
            $"the result of \"{run.Label}\" is good only in this folder, since {_area.Project.Shown(output)} holds the folder's path. "
                + "To share it, have the tool leave that out: PathMap for .NET, -ffile-prefix-map for C, --remap-path-prefix for Rust, -trimpath for Go"
        );

    private static bool IsEditedInPlace(OutputFile file) => file is { IsMade: true, IsAdopted: true };

    // `ar` keeps an archive's old members, and make keeps what other flags have built.
    private List<OutputFile> BuiltByOthers(List<(OutputFile File, ItemAuthor Author)> files)
    {
        var foreign = files.FindAll(file => file.Author == ItemAuthor.Unknown).ConvertAll(file => file.File);
        if (foreign.Count == 0)
            return [];
        var (gitignore, sources) = (new Gitignore(run.Folder), _inputs.Before.Files.ToHashSet());
        bool MayBeBuilt(OutputFile file) =>
            foreign.Count == files.Count || IsEditedInPlace(file) || gitignore.Ignores(file.Path);
        return foreign.FindAll(file => !sources.Contains(file.Path) && MayBeBuilt(file));
    }

    private string AboutForeign(List<OutputFile> files) =>
        $"it did not write {Reason.FirstFew(files.ConvertAll(file => FileNames.From(_area.Project.Outer, file.Path)))} anew. "
        + "If another build has left them, remove them or their folder, and run the task again";

    // Such a file gives each clone another key. A dependency with `cache` tells of it by itself.
    private string? BoundOutputOfDependency()
    {
        const int MaxFiles = 50,
            MaxBytes = 1024 * 1024;
        var uncached = _inputs.Dependencies.Closure.Where(task => task.Run.Task.Freshness.Cache is null);
        var files = uncached.SelectMany(task =>
            task.Outputs.Where(output => output.Kind == EntryKind.File).Take(MaxFiles)
        );
        return files
            .FirstOrDefault(file => new TextSearch([_area.Project.Outer]).Finds(FileBytes.Tail(file.Path, MaxBytes)))
            ?.Path;
    }

    private ResultEntry? Open()
    {
        ResultEntry? FirstOf(Func<string, ResultEntry?> open) =>
            Attempt(() => open(Keys[0])) ?? Attempt(() => open(Keys[1]));
        return MayUseStores
            ? FirstOf(OpenLocal) ?? FirstOf(key => Stores.Fetch(key, _cancellation.Token) ? OpenLocal(key) : null)
            : null;
    }

    private T? Attempt<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (Exception e) when (IsSetback(e))
        {
            Tell($"the cached result of \"{run.Label}\" is not used: {e.Message}");
            return null;
        }
    }

    private ResultEntry? OpenLocal(string key)
    {
        try
        {
            return Stores.OpenLocal(key, stop.ThrowIfStopped);
        }
        catch (UnusableResult)
        {
            Stores.Local.Remove(key);
            throw;
        }
    }

    private Restoration Plan(ResultEntry entry) => new(entry, _area, check.Outputs, check.Last);

    private List<OutputFile> Unpack(ResultEntry entry)
    {
        var restoration = Plan(entry);
        // The files may be those of a task that the cmds call, whose state would then vouch for other files.
        var writers = _inputs.Called!.Tasks.Where(called => called.Tree?.MayOverlap(_area.Tree) == true);
        foreach (
            var state in writers.Select(called => called.Run.Identity.State).Where(state => state.Stamp is not null)
        )
            _ = state.Write(new TaskState(null, []));
        var outputs = restoration.Run(stop.ThrowIfStopped);
        if (check.Outputs.Exists(output => !output.IsMade))
            Session.NoteWrite();
        return outputs;
    }

    /// <summary>Returns the key that the result is kept under. Throws <see cref="UnusableResult"/> at what must not be kept.</summary>
    private string Store(EntryDraft draft)
    {
        var (generates, outputs) = (run.Files.Generates, draft.Outputs.ConvertAll(output => output.File));
        if (generates.Missing(_area.Project.Outer).FirstOrDefault() is { } missing)
            throw new UnusableResult($"it did not generate {missing}");
        _area.RequireWhole(outputs, generates.Outputs());
        Stores.RequireRoomFor(
            outputs.Where(output => output.Kind == EntryKind.File).Sum(file => FileStamp.Of(file.Path)?.Size ?? 0)
        );
        Session.Secrets.WorkOutVariables(run);
        foreach (var task in _inputs.Dependencies.Closure.Concat(_inputs.Called!.Tasks))
            task.WorkOutSecrets();
        List<string> forbidden = [.. Session.Secrets.All(), .. Stores.Settings.Secrets];
        var writer = new EntryWriter(_area, forbidden, Stores.Settings.SigningKey, stop.ThrowIfStopped);
        string KeepAs(string key, bool isForAnyClone)
        {
            Stores.Keep(key, stream => writer.Write(stream, key, draft, isForAnyClone), _cancellation.Token);
            return key;
        }

        try
        {
            var key = KeepAs(Keys[0], isForAnyClone: true);
            if (BoundOutputOfDependency() is { } output)
                TellBound(FileNames.From(_area.Project.Folder, output));
            return key;
        }
        catch (ProjectPathFound e)
        {
            Stores.Local.Remove(Keys[0]);
            TellBound(e.Message);
            return KeepAs(Keys[1], isForAnyClone: false);
        }
    }
}
