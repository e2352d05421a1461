using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Results;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Follows the cmds of a task with <c>cache</c>, to tell afterwards what they did and whether the key stands for it.</summary>
internal sealed class CacheRecorder : IDisposable
{
    private readonly TaskRun _run;
    private readonly KeyedInputs _keyed;
    private readonly OutputArea _area;
    private readonly Recording _recording;
    private readonly NewFileWatcher _newFiles = new();
    private readonly Dictionary<string, FileStamp?> _inputs = [];
    private readonly Dictionary<TreeEntry, (ulong Version, ulong? Inode)> _before;
    private readonly HashSet<string> _ownBefore;

    /// <param name="last">The origins of the outputs after the last success.</param>
    /// <param name="log">Takes the cmds' output, and is disposed of with this.</param>
    public CacheRecorder(TaskRun run, KeyedInputs keyed, OutputArea area, OutputOrigins? last, OutputLog? log)
    {
        (_run, _keyed, _area, _recording) = (run, keyed, area, new Recording(log));
        foreach (var path in run.Files.Sources.Files(_newFiles).Concat(keyed.OtherFiles))
            _inputs[path] = FileStamp.Of(path);
        foreach (var called in keyed.Called)
            _ = called.Files.Sources.Files(_newFiles);
        var present = area.Tree.Entries();
        _before = present.ToDictionary(output => output, StampOf);
        _ownBefore = [.. present.Where(output => last?.IsOwn(output) == true).Select(output => output.Path)];
        run.Session.Recordings.Start(run.Request, _recording);
    }

    public OutputLog? Log => _recording.Log;

    /// <summary>Ends the watch, and says how an input was changed and changed back, if one was.</summary>
    public string? Finish()
    {
        _run.Session.Recordings.End(_run.Request);
        var ofRun = OutputsOf(writer => IsUnder(writer, _run)).Append(_area.Tree).ToList();
        bool IsOutput(string path) => ofRun.Exists(tree => tree.Covers(path));

        if (_inputs.Keys.FirstOrDefault(path => _inputs[path] != FileStamp.Of(path) && !IsOutput(path)) is { } written)
            return $"{FileNames.From(_area.Root, written)} was written to while it ran";
        var sets = _keyed.Called.Prepend(_run).Select(run => run.Files.Sources.Membership()).ToList();
        bool IsSource(string path) => sets.Exists(takes => takes(path)) && !IsOutput(path);
        bool HasPassed(TreeEntry arrival) =>
            arrival.Kind == EntryKind.Folder
                ? !Directory.Exists(arrival.Path) && IsSource(Path.Join(arrival.Path, "any"))
                : IsSource(arrival.Path);
        return _newFiles.Take().Find(HasPassed) is { } passed
            ? $"{FileNames.From(_area.Root, passed.Path)} came and went among its sources while it ran"
            : null;
    }

    /// <summary>Why another run with the same key might leave something else.</summary>
    public string? Doubt()
    {
        if (Log?.Flaw is { } flaw)
            return flaw;
        if (_recording.Skipped.Find(task => task.SoundOutputs is null && !_keyed.IsDone(task.Run.Request)) is { } task)
            return $"it calls \"{task.Run.Label}\", which was skipped with no cached result to vouch for it";
        var foreseen = _keyed.Foreseen.Select(judgement => (judgement.Identity, judgement.Holds)).ToHashSet();
        foreach (var (condition, identity, holds) in _recording.Conditions)
        {
            if (!foreseen.Contains((identity, holds)) && !_keyed.IsDone(condition.Run.Request))
                return $"the outcome of 'if: {RecipeFacts.Excerpt(condition.Text)}' was not known before the run";
        }
        return null;
    }

    public Dictionary<TreeEntry, ItemOrigin> OriginsOf(List<TreeEntry> outputs)
    {
        var ofOthers = OutputsOf(writer => !IsUnder(writer, _run) && !IsUnder(_run, writer));
        var vouched = _recording.Skipped.SelectMany(task => task.SoundOutputs ?? []).ToHashSet();
        ItemOrigin OriginOf(TreeEntry output)
        {
            if (_before.TryGetValue(output, out var stamp) && stamp == StampOf(output))
                return _ownBefore.Contains(output.Path) || vouched.Contains(output.Path)
                    ? ItemOrigin.Earlier
                    : ItemOrigin.Found;
            // Of tasks that ran side by side, the one that names a file most closely wrote it.
            var isAnothers = ofOthers.Exists(tree => tree.Closeness(output.Path) >= _area.Tree.Closeness(output.Path));
            return isAnothers && output.Kind != EntryKind.Folder ? ItemOrigin.Found : ItemOrigin.Written;
        }
        return outputs.ToDictionary(output => output, OriginOf);
    }

    public void Dispose()
    {
        _run.Session.Recordings.End(_run.Request);
        _newFiles.Dispose();
        Log?.Dispose();
    }

    private static (ulong, ulong?) StampOf(TreeEntry output) =>
        (OutputOrigins.VersionOf(output), output.Kind == EntryKind.Link ? null : FileStamp.Of(output.Path)?.Inode);

    private static bool IsUnder(TaskRun inner, TaskRun outer) =>
        inner.Request.Callers.Prepend(inner.Request).Any(request => ReferenceEquals(request, outer.Request));

    private List<OutputTree> OutputsOf(Func<TaskRun, bool> isWanted)
    {
        List<OutputTree> trees = [];
        foreach (var writer in _recording.Writers.Where(isWanted))
        {
            try
            {
                trees.Add(writer.Files.Generates.Tree(_area.Root));
            }
            catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
            {
                // A task without sources never needs its `generates`, which may be faulty.
            }
        }
        return trees;
    }
}
