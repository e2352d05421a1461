using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Watching;

/// <param name="Modified">0 where only the content counts.</param>
internal readonly record struct FileVersion(Blake3.Hash Content, long Modified);

/// <summary>The files whose change means that a run is to be repeated: sources all the way down, scripts, and the task files.</summary>
internal sealed class WatchedFiles
{
    private const int MaxTasks = 10_000;
    private const int MaxBytesToHash = 16 * 1024 * 1024;

    private readonly List<(TaskFiles Files, string CacheKey)> _tasks = [];
    private readonly IReadOnlyList<string> _taskFiles;
    private readonly HashSet<string> _scripts = [];

    public WatchedFiles(Session session, IEnumerable<TaskRequest> requests)
    {
        _taskFiles = session.Bundle.SourcePaths;
        HashSet<string> seen = [];
        Queue<TaskRequest> waiting = new(requests);
        while (seen.Count < MaxTasks && waiting.TryDequeue(out var request))
        {
            if (!seen.Add($"{request.Name}\0{request.ValuesKey}"))
                continue;
            var preview = new CallPreview(session, request);
            _scripts.UnionWith(request.Task.ScriptFiles);
            if (request.Task.Freshness.Sources.Count > 0)
                _scripts.UnionWith(request.Values.Files.Where(file => !OwnInputs.IsStream(file)));
            if (preview.Run is { } run)
                _tasks.Add((run.Files, UserCache.KeyFor($"watch\0{run.Folder}\0{run.Files.Sources.Spelling}")));
            // Other tasks read their dotenv files anew with each run, and a service only when it restarts.
            if (preview.Run is { Task.Service: not null } service)
                _scripts.UnionWith(CallPreview.DotenvFiles(service));
            preview.Calls.ForEach(call => waiting.Enqueue(call.Request));
        }
    }

    public bool HasSources => _scripts.Count > 0 || _tasks.Exists(task => task.Files.Sources.HasGlobs);

    /// <summary>Whether a path is among the records of git or of snab.</summary>
    public static bool IsRecord(string path) => path.Split('/', '\\').Any(name => PathPattern.IsRecordsFolder(name));

    /// <summary>Each file as its task's method sees it.</summary>
    public Dictionary<string, FileVersion> Snapshot(ISearchObserver observer)
    {
        Dictionary<string, FileVersion> versions = [];
        var outputs = _tasks.ConvertAll(task => task.Files.Generates.Coverage());
        foreach (var (task, cacheKey) in _tasks.Where(task => task.Files.Sources.HasGlobs))
        {
            var files = task.Sources.Files(observer);
            files.RemoveAll(file => IsRecord(file) || outputs.Exists(covers => covers(file)));
            if (task.Method == FreshnessMethod.Checksum)
            {
                foreach (var (file, hash) in files.Zip(FileDigests.Of(files, cacheKey)))
                    versions.TryAdd(file, new FileVersion(hash, 0));
                continue;
            }
            // Going by times is how a task avoids reading large files.
            var byLargeness = files.ToLookup(file => FileStamp.Of(file)?.Size > MaxBytesToHash);
            foreach (var file in byLargeness[true])
                versions[file] = new FileVersion(FileDigests.OfStamp(file), 0);
            foreach (var (file, hash) in byLargeness[false].Zip(FileDigests.Of([.. byLargeness[false]], cacheKey)))
                versions[file] = new FileVersion(hash, ModifiedAt(file));
        }
        foreach (var path in _taskFiles.Concat(_scripts))
        {
            observer.LooksUp(path);
            versions[path] = new FileVersion(FileDigests.Of(path), ModifiedAt(path));
        }
        return versions;
    }

    private static long ModifiedAt(string path) => FileStamp.Of(path)?.Modified ?? 0;
}
