using Blake3;
using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Results;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>Follows a task's cmds, to tell afterwards which outputs they wrote and whether the inputs stand for that work.</summary>
internal sealed class RunRecorder : IDisposable
{
    private readonly TaskRun _run;
    private readonly FreshnessCheck _check;
    private readonly Recording _recording;
    private readonly NewFileWatcher? _newFiles;
    private readonly List<(string Path, Hash Digest, FileStamp? Stamp)> _fromDependencies;
    private readonly OutputWrites _writes;

    /// <param name="log">Takes the cmds' output for a result, and is disposed of with the recorder.</param>
    public RunRecorder(TaskRun run, FreshnessCheck check, OutputLog? log)
    {
        (_run, _check, _recording) = (run, check, new Recording(log));
        _fromDependencies =
        [
            .. (check.Inputs?.Dependencies.Files() ?? []).Select(file =>
                (file.Path, file.Digest, FileStamp.Of(file.Path))
            ),
        ];
        // Others will trust a result, so for a key even a source that is changed and changed back must be noticed.
        if (check.Inputs?.Called is { } called)
        {
            _newFiles = new NewFileWatcher();
            foreach (var reader in called.Tasks.Select(task => task.Run).Prepend(run))
                _ = reader.Files.SourcesForKey.Files(_newFiles);
            foreach (var path in check.Inputs.OtherFiles())
                _newFiles.LooksUp(path);
        }
        _writes = new OutputWrites(check.Outputs, isForResult: check.IsCached);
        run.Session.Recordings.Start(run.Request, _recording);
    }

    public OutputLog? Log => _recording.Log;

    /// <summary>After <see cref="Outputs"/>, the files that an earlier run made and this run did not write.</summary>
    public List<OutputFile> Leftovers { get; } = [];

    /// <summary>Says how the inputs changed under the cmds, or null. Nobody knows then which version the cmds read.</summary>
    /// <param name="after">The inputs as they are now.</param>
    public string? Disturbance(InputList after)
    {
        var (inputs, project) = (_check.Inputs!, after.Project);
        var ofRun = OutputsOf(writer => IsUnder(writer.Request, _run.Request));
        bool IsOutput(string path) => ofRun.Exists(tree => tree.Covers(path));

        // A wide glob also takes in what the task generates, which gets a new time from every run.
        var (was, now) = inputs.Own.ComparesTimes
            ? (inputs.Before.WithoutFiles(IsOutput), after.WithoutFiles(IsOutput))
            : (inputs.Before, after);
        if (was.Fingerprint != now.Fingerprint && inputs.CalledFiles?.AreAsTheTasksFoundThem(IsOutput) == true)
            (was, now) = (was.Without(IsOfCalledFiles), now.Without(IsOfCalledFiles));
        if (was.Fingerprint != now.Fingerprint)
            return ChangeBetween(was, now);
        foreach (var (path, digest, stamp) in _fromDependencies)
        {
            if (stamp != FileStamp.Of(path) && !IsOutput(path) && digest != FileDigests.Of(path))
                return $"{FileNames.From(project.Outer, path)} changed while it ran";
        }
        if (_newFiles is null)
            return null;
        // A file that is written once and ends as it began has had no other content, as with a lock file that npm saves.
        var (arrivals, rewritten) = _newFiles.Take();
        if (
            rewritten.Intersect(after.Files.Concat(inputs.OtherFiles())).FirstOrDefault(path => !IsOutput(path)) is
            { } twice
        )
            return $"{FileNames.From(project.Outer, twice)} was written to more than once while it ran";
        var sets = inputs
            .Called!.Tasks.Select(task => task.Run)
            .Prepend(_run)
            .Select(run => run.Files.SourcesForKey.Membership())
            .ToList();
        bool IsSource(string path) => sets.Exists(takes => takes(path)) && !IsOutput(path);
        bool HasPassed(TreeEntry arrival) =>
            arrival.Kind == EntryKind.Folder
                ? !Directory.Exists(arrival.Path) && IsSource(Path.Join(arrival.Path, "any"))
                : IsSource(arrival.Path) && !Path.Exists(arrival.Path) && !AtomicFile.IsDraft(arrival.Path);
        return arrivals.Find(HasPassed) is { } passed
            ? $"{FileNames.From(project.Outer, passed.Path)} came and went among its sources while it ran"
            : null;
    }

    /// <summary>Why another run with the same key might leave something else, or null.</summary>
    public string? Doubt()
    {
        if (Log?.Flaw is { } flaw)
            return flaw;
        var inputs = _check.Inputs!;
        bool IsDependency(string identity) =>
            inputs.Dependencies.Closure.Exists(task =>
                task.Outcome == DependencyOutcome.Done && task.Run.Identity.Key == identity
            );
        if (
            _recording.Skipped.Find(task => task.SoundOutputs is null && !IsDependency(task.Call.Identity)) is
            { } skipped
        )
            return $"it calls \"{skipped.Call.Label}\", which was skipped with no cached result to vouch for it";
        var surprise = _recording.Conditions.Find(outcome =>
            !inputs.Called!.Foreseen.Contains(outcome) && !IsDependency(outcome.Task)
        );
        return surprise is null
            ? null
            : $"the outcome of 'if: {Input.Excerpt(surprise.Text)}' was not known before the run";
    }

    /// <summary>Lists the outputs as they are now, each with who wrote it.</summary>
    public List<(OutputFile File, ItemAuthor Author)> Outputs()
    {
        if (!_check.RecordsOutputs)
            return [];
        _writes.End();
        var own = _run.OutputsIfSound()!;
        var ofOthers = OutputsOf(writer =>
            !IsUnder(writer.Request, _run.Request) && !IsUnder(_run.Request, writer.Request)
        );
        var vouched = _recording.Skipped.SelectMany(task => task.SoundOutputs ?? []).ToHashSet();
        ItemAuthor AuthorOf(OutputFile output)
        {
            var isFolder = output.Kind == EntryKind.Folder;
            if (!_writes.HasWritten(output))
            {
                var wasMade = _check.Last?.Outputs.GetValueOrDefault(output.Path).IsMade == true;
                if (wasMade && !isFolder && !vouched.Contains(output.Path))
                    Leftovers.Add(output);
                return output.IsMade || vouched.Contains(output.Path) ? ItemAuthor.EarlierRun : ItemAuthor.Unknown;
            }
            // Of tasks that ran side by side, the one that names a file most closely wrote it.
            var isAnothers =
                !isFolder
                && ofOthers.Exists(tree => tree.Closeness(output.Path) >= Math.Max(own.Closeness(output.Path), 0));
            return isAnothers ? ItemAuthor.Unknown : ItemAuthor.ThisRun;
        }
        return _run.ScanOutputs(_check.Last)
            .ConvertAll(output =>
            {
                var author = AuthorOf(output);
                var isAdopted = _writes.IsAdopted(output) && !vouched.Contains(output.Path);
                // No input stands for what an adopted file held before, so no other clone may get the file.
                return (
                    output with
                    {
                        IsMade = author != ItemAuthor.Unknown,
                        IsAdopted = isAdopted,
                    },
                    isAdopted && output.Kind != EntryKind.Folder ? ItemAuthor.Unknown : author
                );
            });
    }

    public void Dispose()
    {
        _run.Session.Recordings.End(_run.Request);
        _newFiles?.Dispose();
        _writes.Dispose();
        Log?.Dispose();
    }

    private string ChangeBetween(InputList was, InputList now)
    {
        var reasons = new InputRecord(InputRecord.RowsOf(was)).Differences(now);
        var (root, gitignore) = (now.Project.Outer, new Gitignore(_run.Folder));
        var files = reasons
            .Where(reason => reason.Kind is "added" or "changed" or "removed")
            .SelectMany(reason => reason.Names);
        var hint = files.Any(name => gitignore.Ignores(Path.GetFullPath(name, root)))
            ? "; 'use_gitignore: true' leaves out what git ignores"
            : "";
        return $"its inputs changed while it ran ({string.Join("; ", reasons.Select(reason => reason.Text))}){hint}";
    }

    private static bool IsOfCalledFiles(Input input) => input.Kind == InputKind.CalledFiles;

    private static bool IsUnder(TaskRequest inner, TaskRequest outer) =>
        inner.Callers.Prepend(inner).Any(request => ReferenceEquals(request, outer));

    private List<OutputTree> OutputsOf(Func<Writer, bool> isWanted)
    {
        _run.Session.Recordings.End(_run.Request);
        return [.. _recording.Writers.Where(isWanted).Select(writer => writer.Outputs()).OfType<OutputTree>()];
    }
}
