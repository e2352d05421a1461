using Snab.Core.Diagnostics;
using Snab.Core.Freshness;
using Snab.Core.Running;
using Snab.Core.Storage;

namespace Snab.Core.Watching;

/// <param name="Modified">0 where only the content counts.</param>
internal readonly record struct FileVersion(UInt128 Content, long Modified);

/// <summary>The files whose change means that a run is to be repeated: sources all the way down, and the task files.</summary>
internal sealed class WatchedFiles
{
    private const int MaxTasks = 10_000;
    private const int MaxBytesToHash = 16 * 1024 * 1024;

    private readonly List<TaskFiles> _tasks = [];
    private readonly IReadOnlyList<string> _taskFiles;

    public WatchedFiles(Session session, IEnumerable<TaskRequest> requests)
    {
        _taskFiles = session.Bundle.SourcePaths;
        HashSet<string> seen = [];
        Queue<TaskRequest> waiting = new(requests);
        while (seen.Count < MaxTasks && waiting.TryDequeue(out var request))
        {
            if (!seen.Add($"{request.Task.Name}\0{Calls.ValuesOf(request)}"))
                continue;
            var run = new TaskRun(session, request, default);
            UnlessFaulty(() =>
            {
                if (NamesEnvironment(request.Task))
                    run.Prepare();
                _ = (run.Files.Sources.Coverage(), run.Files.Generates.Coverage(), run.Files.Method, run.Label);
                _tasks.Add(run.Files);
            });
            foreach (var step in request.Task.AllSteps.Where(step => step.Call is not null))
                UnlessFaulty(() =>
                    Loops
                        .Rounds(step, run)
                        .Select(scope => Calls.Resolve(step, run, scope))
                        .ToList()
                        .ForEach(waiting.Enqueue)
                );
        }
    }

    public bool HasSources => _tasks.Exists(task => task.Sources.HasGlobs);

    /// <summary>Whether a path is among the records of git or of snab.</summary>
    public static bool IsRecord(string path) => path.Split('/', '\\').Any(name => name is ".git" or ".task" or ".snab");

    /// <summary>Each file as its task's method sees it.</summary>
    public Dictionary<string, FileVersion> Snapshot(ISearchObserver observer)
    {
        Dictionary<string, FileVersion> versions = [];
        var outputs = _tasks.ConvertAll(task => task.Generates.Coverage());
        foreach (var task in _tasks.Where(task => task.Sources.HasGlobs))
        {
            var files = task.Sources.Files(observer);
            files.RemoveAll(file => IsRecord(file) || outputs.Exists(covers => covers(file)));
            if (task.Method == "checksum")
            {
                foreach (var (file, hash) in files.Zip(task.Hashes.Of(files)))
                    versions.TryAdd(file, new FileVersion(hash, 0));
                continue;
            }
            // Going by times is how a task avoids reading large files.
            var byLargeness = files.ToLookup(file => FileStamp.Of(file)?.Size > MaxBytesToHash);
            foreach (var file in byLargeness[true])
                versions[file] = new FileVersion((ulong)ModifiedAt(file), 0);
            foreach (var (file, hash) in byLargeness[false].Zip(task.Hashes.Of([.. byLargeness[false]])))
                versions[file] = new FileVersion(hash, ModifiedAt(file));
        }
        foreach (var path in _taskFiles)
        {
            observer.LooksUp(path);
            versions[path] = new FileVersion(ContentHashes.HashContent(path), ModifiedAt(path));
        }
        return versions;
    }

    // The environment is not settled without need, since that may run commands.
    private static bool NamesEnvironment(Model.TaskDefinition task) =>
        task
            .Freshness.Sources.Concat(task.Freshness.Generates)
            .Any(pattern =>
                pattern.Glob.Text.Contains('$') || pattern.Glob.Text.Contains("environ", StringComparison.Ordinal)
            );

    private static long ModifiedAt(string path) => FileStamp.Of(path)?.Modified ?? 0;

    // The run itself will report the fault.
    private static void UnlessFaulty(Action look)
    {
        try
        {
            look();
        }
        catch (SnabException e) when (e.Kind != FailureKind.Interrupted) { }
    }
}
