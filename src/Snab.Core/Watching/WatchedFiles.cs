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
            var hashes = task.Hashes.Of(files);
            for (var i = 0; i < files.Count; i++)
            {
                if (IsRecord(files[i]) || outputs.Exists(covers => covers(files[i])))
                    continue;
                if (task.Method == "checksum")
                    versions.TryAdd(files[i], new FileVersion(hashes[i], 0));
                else
                    versions[files[i]] = new FileVersion(hashes[i], ModifiedAt(files[i]));
            }
        }
        foreach (var path in _taskFiles)
        {
            observer.LooksUp(path);
            versions[path] = new FileVersion(ContentHashes.HashContent(path), ModifiedAt(path));
        }
        return versions;
    }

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
