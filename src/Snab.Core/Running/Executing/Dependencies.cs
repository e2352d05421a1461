using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Running.Scheduling;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Running.Executing;

/// <summary>Runs the <c>deps</c> of a task, or of a group above it, side by side.</summary>
internal sealed class Dependencies
{
    private readonly TaskRun _run;
    private readonly List<PlannedCall> _calls = [];

    /// <param name="run">The task, or for a group's edges the task as that group sees it.</param>
    public Dependencies(TaskRun run, List<Edge> edges)
    {
        _run = run;
        if (!run.Session.Options.SkipsDependencies)
            edges.ForEach(edge => _calls.AddRange(EdgeResolver.Resolve(edge, run)));
    }

    /// <summary>Returns each call with what came of it: null for one that an <c>if</c> or the platform kept from running.</summary>
    public List<DependencyCall> Run(RunTask runTask, Stopping stop, Predicate<TaskRequest>? isDone = null)
    {
        var outcomes = _calls.ConvertAll(call => new DependencyCall(call, null, DependencyOutcome.Skipped));
        // The caller's scope is not for several threads, so the requests are worked out first.
        var wanted = _calls
            .Index()
            .Where(one => one.Item.Condition?.Holds(stop) != false && one.Item.Request is not null)
            .ToList();
        var (session, hasEach) = (_run.Session, _calls.Exists(call => call.Edge.Step.IsOneOfEach));
        using var failed =
            session.Bundle.Tasks.HasServices && !session.Options.KeepGoing ? new CancellationTokenSource() : null;
        stop = stop with { SiblingFailed = failed?.Token ?? default };
        List<Action<Stopping>> jobs = [];
        foreach (
            var (index, call) in hasEach
                ? session.Bundle.Edges.DependenciesFirst(wanted, one => one.Item.Request.Task)
                : wanted
        )
        {
            // Most dependencies in a large graph have had their turn, and are not worth a thread.
            if (isDone?.Invoke(call.Request) == true)
                outcomes[index] = Run(call, runTask, stop, failed);
            else
                jobs.Add(inJob => outcomes[index] = Run(call, runTask, inJob, failed));
        }
        if (jobs.Count > 0)
            SideBySide.Run(
                jobs,
                hasEach ? session.Options.MemberThreads : session.Options.Concurrency,
                AfterFailure(),
                stop
            );
        return outcomes;
    }

    private DependencyCall Run(PlannedCall call, RunTask runTask, Stopping stop, CancellationTokenSource? failed)
    {
        var (step, request) = (call.Edge.Step, call.Request);
        var outcome = new DependencyCall(call, null, DependencyOutcome.Failed);
        void Call(Stopping inTime) => outcome = new(call, runTask(request, inTime), DependencyOutcome.Skipped);
        try
        {
            StepRunner.Tolerating(step.IgnoreError, _run, () =>
                stop.Within(step.Timeout, $"dependency \"{request.Task.Name}\"", Call)
            );
        }
        catch (SnabException e)
        {
            failed?.Cancel();
            throw e as TaskFailure ?? TaskFailure.Before(request.Name, e);
        }
        return outcome;
    }

    private OnFailure AfterFailure()
    {
        var options = _run.Session.Options;
        if (options.KeepGoing)
            return OnFailure.GoOnAndList;
        if (options.FailFast || _run.Task.FailFast)
            return OnFailure.EndOthers;
        return _run.Request.Conventions.StopsStartingAfterFailure ? OnFailure.StartNoMore : OnFailure.GoOn;
    }
}
