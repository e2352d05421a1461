using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Snab.Core.Notation;
using Snab.Core.Processes;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Services;

/// <summary>A service from its start to its end. One thread runs its cmds, and another asks whether it is ready.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Sources without timers or links hold nothing to free.")]
internal sealed class Service : IService
{
    private readonly TaskRun _run;
    private readonly CallInfo _call;
    private readonly ServiceOutput _output;
    private readonly List<ProcessTree> _trees = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _settled = new();

    private readonly Thread _thread;
    private volatile Readiness? _readiness;
    private volatile bool _isLaunched;
    private volatile bool _isReady;
    private Exception? _failure;
    private TimeSpan? _readyAt;

    /// <param name="work">Runs the task's cmds.</param>
    public Service(TaskRun run, bool isOneOfSeveral, Action<Stopping> work)
    {
        (_run, _call) = (run, run.Call);
        _output = new ServiceOutput(run, isOneOfSeveral, line => _readiness?.Hear(line));
        _thread = Workers.Start(() => Live(work));
    }

    public TaskDefinition Task => _run.Task;

    /// <summary>Under watch, the changed files. A run that fails early restarts nothing, so its changes count in the next.</summary>
    public SortedSet<string> ChangesSinceUse { get; } = new(StringComparer.Ordinal);

    /// <summary>Cancelled as soon as the service fails, or is told to stop.</summary>
    public CancellationToken Ended => _stop.Token;

    /// <summary>False once its processes have gone, and its deferred cmds have run.</summary>
    public bool IsAlive => _thread.IsAlive;

    /// <summary>Null for a service that runs, or that snab has stopped.</summary>
    public Exception? Failure => _failure is SnabException cause ? TaskFailure.In(_call.Label, cause) : _failure;

    public bool HasFailedToStart => _failure is not null && !_isReady;

    public void AwaitReady(Stopping stop)
    {
        stop.Await(_settled.Token);
        if (Failure is { } failure)
            throw failure;
    }

    /// <summary>Ends the processes, and waits for the deferred cmds.</summary>
    public void Stop()
    {
        _stop.Cancel();
        _thread.Join();
    }

    /// <summary>Under watch no failed run stops the dependants of a service, so they end with it here.</summary>
    public void EndOnFailureOf(Service need) =>
        need.Ended.Register(() =>
        {
            if (need._failure is not null && _run.Session.IsWatched)
                Fail(new Refusal($"it needs \"{need._call.Label}\""));
        });

    public void BeforeLastCommand(TaskRun run) => _readiness ??= new Readiness(run, _stop.Token);

    public void NoteStart(ProcessTree tree)
    {
        lock (_trees)
            _trees.Add(tree);
    }

    public int Launch(ProcessContext context, Func<ProcessContext, int> start, bool isQuiet)
    {
        _isLaunched = _readiness is not null;
        return _output.Route(context, start, isQuiet);
    }

    private void Live(Action<Stopping> work)
    {
        var (session, stop) = (_run.Session, Stopping.ForService(this, _stop.Token));
        var start = session.Log?.Elapsed;
        var prober = Workers.Start(() => Fail(Workers.Catch(() => Probe(start, stop))));
        var ending = Workers.Catch(() => work(stop));
        var exitCode = (ending as SnabException)?.ExitCode ?? 0;
        var hasEndedByItself =
            _readiness is not null && ending is null or SnabException { Kind: FailureKind.CommandFailed };
        Fail(
            hasEndedByItself
                ? new SnabException(
                    FailureKind.CommandFailed,
                    $"the service ended with exit code {exitCode}",
                    hint: exitCode == 0 ? "its last cmd must stay in the foreground, and not start a daemon" : null
                )
                {
                    ExitCode = exitCode == 0 ? 1 : exitCode,
                }
                : ending
        );
        _stop.Cancel();
        prober.Join();
        _trees.ForEach(tree => tree.End(includesDaemons: true));
        _output.Close();
        if (_failure is not null && _output.LastLines() is { Length: > 0 } lines)
            session.Host.Report(new Message($"The last lines of \"{_call.Label}\":\n{lines}"));
        // Under watch the run may be over, and so cannot fail any more.
        if (_failure is not null && _isReady && session.IsWatched)
            session.Host.Report(new Notice($"\"{_call.Label}\" is down until the next change: {_failure.Message}"));
        if (!_isReady || !session.IsWatched)
            session.Log?.Add(_run.Request, _call.Label, TaskOutcome.Ran, start, _failure, _readyAt);

        _settled.Cancel();
    }

    private void Probe(TimeSpan? start, Stopping stop)
    {
        var (started, timeout) = (Stopwatch.GetTimestamp(), _run.Task.Service!.Timeout);
        try
        {
            stop.Within(timeout, "", inTime =>
            {
                // A command that is asked too often slows the start of the very server that it asks about.
                var longest = _run.Task.Service.Kind is ReadyKind.Sh or ReadyKind.Http ? 200 : 20;
                for (
                    var pause = 2;
                    !_isLaunched || !_readiness!.Holds(inTime with { Service = null });
                    pause = Math.Min(pause * 2, longest)
                )
                {
                    inTime.Abort.WaitHandle.WaitOne(pause);
                    inTime.ThrowIfStopped();
                }
            });
        }
        catch (SnabException e) when (e.Kind == FailureKind.TimedOut)
        {
            var awaited = _readiness is null
                ? "its last cmd had not started yet"
                : $"snab waited until {_readiness.Condition}";
            throw new SnabException(
                FailureKind.TimedOut,
                $"the service was not ready within {Duration.Format(timeout)}; {awaited}",
                hint: "check its 'ready', or give it a longer 'timeout'"
            )
            {
                ExitCode = e.ExitCode,
            };
        }
        stop.ThrowIfStopped();
        (_isReady, _readyAt) = (true, _run.Session.Log?.Elapsed);
        // Under watch the run is reported while its services go on.
        if (_run.Session.IsWatched)
            _run.Session.Log?.Add(_run.Request, _call.Label, TaskOutcome.Ran, start, failure: null);
        _run.Session.Host.Report(new ServiceReady(_call, Stopwatch.GetElapsedTime(started)));
        _settled.Cancel();
    }

    // Whatever goes wrong after the order to stop is a result of that order.
    private void Fail(Exception? failure)
    {
        if (failure is null || _stop.IsCancellationRequested)
            return;
        Interlocked.CompareExchange(ref _failure, failure, null);
        _stop.Cancel();
    }
}
