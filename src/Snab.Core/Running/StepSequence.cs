using System.Runtime.ExceptionServices;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;

namespace Snab.Core.Running;

/// <summary>Runs a list of cmds in order, then waits for those in the background, then runs the deferred ones.</summary>
internal sealed class StepSequence(TaskRun run, IReadOnlyList<Step> steps)
{
    private readonly Stack<(Step Step, Round Round)> _deferred = [];
    private readonly List<Thread> _background = [];
    private List<StepRunner>? _rendered;
    private Exception? _backgroundFailure;

    /// <summary>Renders every cmd now, so that a fault in a late one stops the task before it starts.</summary>
    public void RenderAhead()
    {
        if (run.Task.Question is null && steps.All(step => step.Capture is null))
            _rendered = [.. Runners().Select(runner => runner.Step.IsDeferred ? runner : runner.Render())];
    }

    public void Run()
    {
        using var endsBackground = steps.Any(step => step.Background)
            ? CancellationTokenSource.CreateLinkedTokenSource(run.Stop.Abort)
            : null;
        var failure = Workers.Catch(() =>
        {
            foreach (var runner in _rendered ?? Runners())
                Start(runner, endsBackground?.Token ?? default);
        });
        if (failure is not null)
            endsBackground?.Cancel();
        if (_background.Count > 0)
            run.Session.Slots.Yielding(() => _background.ForEach(thread => thread.Join()));
        failure ??= _backgroundFailure;
        RunDeferred(failure);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    private IEnumerable<StepRunner> Runners()
    {
        foreach (var step in steps.Where(step => Platform.AdmitThisMachine(step.Platforms)))
        {
            foreach (var round in Loops.Of(step, run))
                yield return new StepRunner(run, step, round);
        }
    }

    private void Start(StepRunner runner, CancellationToken endsBackground)
    {
        run.Stop.ThrowIfStopped();
        if (runner.Step.IsDeferred)
            _deferred.Push((runner.Step, DeferredValues.Settle(run, runner.Step, runner.Round, steps)));
        else if (!runner.Step.Background || run.Session.Options.Dry)
            runner.Run(run.Stop);
        else if (runner.Prepare(run.Stop))
        {
            var stop = run.Stop with { Abort = endsBackground };
            _background.Add(
                Workers.Start(() =>
                    Interlocked.CompareExchange(ref _backgroundFailure, Workers.Catch(() => runner.Run(stop)), null)
                )
            );
        }
    }

    private void RunDeferred(Exception? failure)
    {
        if (_deferred.Count == 0)
            return;
        if (failure is SnabException { ExitCode: { } exitCode })
            run.AddName("EXIT_CODE", new Value((long)exitCode));
        foreach (var (step, round) in _deferred)
        {
            run.Stop = Stopping.ForCleanup;
            try
            {
                new StepRunner(run, step, round).Run(run.Stop);
            }
            catch (SnabException e)
            {
                run.Session.Host.Report(
                    new Notice(
                        $"ignored error in deferred cmd: {e.Message}",
                        Level: e.Kind is FailureKind.CommandFailed or FailureKind.TimedOut ? 1 : 0
                    )
                );
            }
        }
    }
}
