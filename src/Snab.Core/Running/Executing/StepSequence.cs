using System.Runtime.ExceptionServices;
using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Services;

namespace Snab.Core.Running.Executing;

/// <summary>Runs a list of cmds in order, then waits for those in the background, then runs the deferred ones.</summary>
internal sealed class StepSequence(TaskRun start, IReadOnlyList<Step> steps, RunTask runTask)
{
    private readonly Stack<(Step Step, Round Round)> _deferred = [];
    private readonly List<StepRunner> _started = [];
    private readonly List<Thread> _background = [];
    private List<StepRunner>? _rendered;
    private Exception? _backgroundFailure;

    /// <summary>The task with all that the cmds have captured so far.</summary>
    public TaskRun Current { get; private set; } = start;

    public bool HasFailedCommand => _started.Exists(runner => runner.HasFailed);

    /// <summary>Renders every cmd now, so that a fault in a late one stops the task before it starts.</summary>
    public void RenderAhead()
    {
        if (!Current.Task.HasLateNames)
            _rendered = [.. Runners().Select(runner => runner.Step.IsDeferred ? runner : runner.Render())];
    }

    public void Run(Stopping stop)
    {
        using var endsBackground = steps.Any(step => step.Background)
            ? CancellationTokenSource.CreateLinkedTokenSource(stop.Abort)
            : null;
        var failure = Workers.Catch(() =>
        {
            foreach (var runner in _rendered ?? Runners())
                Start(runner, stop, endsBackground?.Token ?? default);
        });
        if (failure is not null)
            endsBackground?.Cancel();
        if (_background.Count > 0)
            Current.Session.Slots.Yielding(() => _background.ForEach(thread => thread.Join()));
        failure ??= _backgroundFailure;
        if (_deferred.Count > 0)
            Current = Current.After(failure);
        foreach (var (step, round) in _deferred)
            RunDeferred(Runner(step, round));
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    private IEnumerable<StepRunner> Runners()
    {
        foreach (var step in steps.Where(step => ThisSystem.IsAmong(step.Platforms)))
        {
            foreach (var round in Loops.Of(step, Current))
                yield return Runner(step, round);
        }
    }

    private StepRunner Runner(Step step, Round round) =>
        new(Current, step, round, runTask, (name, value) => Current = Current.With(name, value));

    private void Start(StepRunner runner, Stopping stop, CancellationToken endsBackground)
    {
        stop.ThrowIfStopped();
        _started.Add(runner);
        if (Current.Task.Service is not null && stop.Service is Service service && IsLast(runner.Step))
            service.BeforeLastCommand(Current);
        if (runner.Step.IsDeferred)
            _deferred.Push((runner.Step, DeferredValues.Settle(Current, runner.Step, runner.Round, steps)));
        else if (!runner.Step.Background || Current.Session.Options.Dry)
            runner.Run(stop);
        else if (runner.Prepare(stop))
            _background.Add(Workers.Start(() => RunInBackground(runner, stop with { Abort = endsBackground })));
    }

    private bool IsLast(Step step) =>
        ReferenceEquals(step, steps.LastOrDefault(one => !one.IsDeferred && ThisSystem.IsAmong(one.Platforms)));

    private void RunInBackground(StepRunner runner, Stopping stop) =>
        Interlocked.CompareExchange(ref _backgroundFailure, Workers.Catch(() => runner.Run(stop)), null);

    private void RunDeferred(StepRunner runner)
    {
        var stop = Stopping.ForCleanup;
        Current.Variables.Obey(stop);
        try
        {
            runner.Run(stop);
        }
        catch (SnabException e)
        {
            var level = e.Kind is FailureKind.CommandFailed or FailureKind.TimedOut ? 1 : 0;
            Current.Session.Host.Report(new Notice($"ignored error in deferred cmd: {e.Message}", level));
        }
    }
}
