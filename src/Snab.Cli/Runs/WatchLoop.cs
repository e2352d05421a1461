using Snab.Core.Running.Executing;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;
using Snab.Core.Watching;

namespace Snab.Cli.Runs;

/// <summary>Runs the tasks, and again after each change, until a signal ends it.</summary>
internal sealed class WatchLoop(CommandContext context, List<TaskRequest> requests, Replies replies)
{
    private static readonly TimeSpan DefaultInterval = TimeSpan.FromMilliseconds(100);

    private readonly FailureReport _report = context.Report;
    private Engine? _engine;
    private CommandContext _context = context;
    private List<TaskRequest> _requests = requests;
    private List<string> _changed = [];
    private FileStamps _asLoaded = new(context.Bundle.SourcePaths);

    public void Run()
    {
        try
        {
            Repeat();
        }
        finally
        {
            _engine?.EndWatch();
        }
    }

    private void Repeat()
    {
        for (var (isFirst, isSound) = (true, true); ; isFirst = false)
        {
            if (!isFirst)
                isSound = _report.Guard(Reload) == 0;
            _changed = RunUntilChange(isFirst, isSound);
        }
    }

    private List<string> RunUntilChange(bool isFirst, bool runs)
    {
        var bundle = _context.Bundle;
        var options = RunCommand.OptionsOf(_context) with
        {
            ChangedFiles = [.. _changed.Select(path => Path.GetRelativePath(Folders.Current, path))],
        };
        using var host = RunCommand.HostFor(_context, options, _requests.Select(request => request.Match));
        var files = new WatchedFiles(new Session(bundle, options, host), _requests);
        using var watcher = new ChangeWatcher(files);
        var names = string.Join(", ", _requests.Select(request => request.Task.Name));
        if (isFirst)
            host.Report(new Notice($"Started watching for tasks: {names}"));
        if (isFirst && !files.HasSources)
            host.Report(new Notice("no task here has 'sources', so only the task file is watched"));

        // A file was saved again before the watcher was there to see it.
        if (_asLoaded.AreOutdated)
            return _changed;

        using var restart = new CancellationTokenSource();
        var session = new Session(bundle, options, host) { IsWatched = true };
        var running = Workers.Start(() =>
        {
            _report.Guard(() =>
                runs ? RunReports.Around(_context, session, _requests, () => RunOnce(session, restart.Token)) : 0
            );
            watcher.NoteEndOfRun();
        });
        try
        {
            var interval = _context.Get(RunFlags.Interval) ?? bundle.WatchInterval ?? DefaultInterval;
            return watcher.WaitForChange(interval, Signals.Arrival);
        }
        finally
        {
            // After a signal the cmds end in their own way.
            if (Signals.Count == 0)
                restart.Cancel();
            // The old processes must be gone before the new ones want their ports.
            running.Join();
            session.EndJobs();
        }
    }

    private void RunOnce(Session session, CancellationToken restart)
    {
        try
        {
            _engine = new Engine(session, _engine);
            _engine.Run(_requests, restart);
        }
        catch (OperationCanceledException) when (restart.IsCancellationRequested) { }
    }

    // The values are bound for each run too, since a dotenv file may give them.
    private int Reload()
    {
        _asLoaded = new(_context.Bundle.SourcePaths);
        var fresh = _context.Invoker.Read(_context.Words);
        var (bundle, matches) = (fresh.Bundle, NamedTasks.Of(fresh));
        _asLoaded.Add(bundle.SourcePaths);
        var dotenvFiles = matches.SelectMany(match => DotenvEntries.FixedFiles(match.Task));
        _asLoaded.Add(dotenvFiles.Select(file => DotenvEntries.PathOf(file, new Scope())));
        using var host = RunCommand.HostFor(fresh, RunCommand.OptionsOf(fresh));
        _requests = NamedTasks.Requests(bundle, matches, fresh.Line, host.Prompter, replies);
        _context = fresh;
        return 0;
    }
}
