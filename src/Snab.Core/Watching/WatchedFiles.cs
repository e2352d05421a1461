using Snab.Core.Diagnostics;
using Snab.Core.Freshness;
using Snab.Core.Running;
using Snab.Core.Storage;

namespace Snab.Core.Watching;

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
                _ = (run.Folder, run.Files.Sources, run.Files.Generates, run.Files.Method, run.Label);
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

    public bool HasSources => _tasks.Exists(task => task.Sources.Patterns.Any());

    public IEnumerable<PathPattern> Patterns =>
        _tasks.SelectMany(task => task.Sources.Patterns).Concat(_taskFiles.Select(path => new PathPattern(path, [])));

    /// <summary>Something for each file that changes when the file does, in the way that its task's method notices.</summary>
    public Dictionary<string, UInt128> Snapshot()
    {
        Dictionary<string, UInt128> versions = [];
        var outputs = _tasks.ConvertAll(task => task.Generates.Coverage());
        foreach (var task in _tasks.Where(task => task.Sources.Patterns.Any()))
        {
            var files = task.Sources.Files();
            var hashes = task.Method == "checksum" ? task.Hashes.Of(files) : null;
            for (var i = 0; i < files.Count; i++)
            {
                if (!IsOwnOutput(files[i], outputs))
                    versions[files[i]] = hashes?[i] ?? ModifiedAt(files[i]);
            }
        }
        foreach (var path in _taskFiles)
            versions[path] = ModifiedAt(path);
        return versions;
    }

    private static UInt128 ModifiedAt(string path) => (ulong)(FileStamp.Of(path)?.Modified ?? 0);

    private static bool IsOwnOutput(string path, List<Func<string, bool>> outputs) =>
        path.Split('/', '\\').Any(name => name is ".git" or ".task" or ".snab")
        || outputs.Exists(covers => covers(path));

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
