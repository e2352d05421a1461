using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Running;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Executing;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Auditing;

/// <summary>Runs tasks one at a time, and compares the files that each one's cmds touch with what the task declares.</summary>
/// <param name="user">Gets the events, and all output on its stderr.</param>
internal sealed class Audit(Bundle bundle, List<TaskRequest> requests, IRunHost user) : IRunHost, IDisposable
{
    private readonly FileAccessLog _log = new(FoldersOf(bundle, requests));
    private readonly Dictionary<string, FileAccesses> _accesses = [];
    private readonly Dictionary<TaskRequest, FileAccesses> _ofCalledTasks = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> _running = [];

    public List<TaskFindings> Findings { get; } = [];

    public bool HasGaps => _log.HasGaps;

    public bool SharesStreams => false;

    public ByteSink Stdout => user.Stderr;

    public ByteSink Stderr => user.Stderr;

    public IPrompter? Prompter => user.Prompter;

    public void Run(RunOptions options)
    {
        options = options with
        {
            IsAudit = true,
            Force = true,
            ForcesOnlyNamedTasks = false,
            SkipsCache = true,
            Concurrency = 1,
            Parallel = false,
        };
        new Engine(new Session(bundle, options, this)) { OnFinished = Judge }.Run(requests);
    }

    public void Report(RunEvent happened)
    {
        lock (_accesses)
        {
            // While no cmd runs, the accesses are snab's own.
            if (happened is CommandStarted or CommandEnded && _log.Take() is var seen && _running.Count > 0)
                AccessesOf(_accesses, _running[^1]).Add(seen);
            if (happened is CommandStarted started)
                _running.Add(started.Call.Identity);
            if (happened is CommandEnded ended)
                _running.Remove(ended.Call.Identity);
        }
        user.Report(happened);
    }

    public void Dispose() => _log.Dispose();

    // An included project may lie beside the root's folder.
    private static IEnumerable<string> FoldersOf(Bundle bundle, List<TaskRequest> requests) =>
        bundle
            .Edges.ReachAll(requests.Select(request => request.Task))
            .Select(task => task.Origin.DefaultFolder ?? bundle.Folder)
            .Where(folder => !Folders.Contains(bundle.Folder, folder))
            .Append(bundle.Folder)
            .Distinct();

    private static FileAccesses AccessesOf<TKey>(Dictionary<TKey, FileAccesses> all, TKey key)
        where TKey : notnull => all.GetValueOrDefault(key) ?? (all[key] = new());

    private void Judge(ReachedTask task)
    {
        lock (_accesses)
        {
            var (run, accesses) = (task.Run, AccessesOf(_accesses, task.Run.Identity.Key));
            accesses.Add(AccessesOf(_ofCalledTasks, run.Request));
            // A task that is skipped makes no calls, so it answers for what the called tasks and their deps do.
            for (var inner = run.Request; inner.Caller is { } caller; inner = caller)
            {
                if (!inner.IsDependency)
                    AccessesOf(_ofCalledTasks, caller).Add(accesses);
            }
            Findings.RemoveAll(earlier => earlier.Call.Identity == run.Identity.Key);
            if (run.Task.Steps.Count > 0)
                Findings.Add(TaskFindings.Of(task, accesses));
        }
    }
}
