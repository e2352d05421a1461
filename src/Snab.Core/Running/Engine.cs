using System.Runtime.ExceptionServices;
using Snab.Core.Processes;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Scheduling;
using Snab.Core.Running.Steps;

namespace Snab.Core.Running;

/// <summary>Runs the tasks that the user named, between the setup and teardown of their files.</summary>
internal sealed class Engine(Session session)
{
    private readonly List<(Hooks Hooks, TaskSetup Setup, TaskRun AfterSetup)> _entered = [];

    public void Run(IReadOnlyList<TaskRequest> requests, CancellationToken cancellation = default)
    {
        var stop = new Stopping(cancellation);
        var failure = Workers.Catch(() => RunAll([.. requests.Select(Job)], stop));
        foreach (var (hooks, setup, run) in Enumerable.Reverse(_entered))
        {
            var late = Workers.Catch(() => TearDown(hooks, setup, run.After(failure)));
            if (failure is not null && late is not null)
                session.Host.Report(new Notice($"teardown failed too: {late.Message}"));
            failure ??= late;
        }
        if (!session.IsWatched)
            session.Output.CloseJobs(ends: stop.IsInterrupted || cancellation.IsCancellationRequested);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        stop.ThrowIfStopped();
    }

    private void RunAll(List<Action<Stopping>> jobs, Stopping stop)
    {
        var options = session.Options;
        var onFailure = options.FailFast && !options.KeepGoing ? OnFailure.EndOthers : OnFailure.GoOn;
        if (options.Parallel)
            SideBySide.Run(jobs, options.Concurrency, onFailure, stop);
        else if (options.KeepGoing)
            SideBySide.Run(jobs, width: 1, onFailure, stop);
        else
            jobs.ForEach(job => job(stop));
    }

    private Action<Stopping> Job(TaskRequest request) =>
        stop =>
        {
            // Setup comes before anything of the task is worked out, since it may make what that needs.
            foreach (var hooks in request.Task.Origin.Hooks)
                Enter(hooks, request, stop);
            TaskRunner.Run(session, request, stop);
        };

    private void Enter(Hooks hooks, TaskRequest request, Stopping stop)
    {
        lock (_entered)
        {
            if (_entered.Exists(entered => ReferenceEquals(entered.Hooks, hooks)))
                return;
            var bare = request.Task with
            {
                Dir = null,
                Env = [],
                Dotenv = [],
                IgnoreError = false,
                Label = null,
                Prefix = null,
                Question = null,
            };
            var setup = new TaskSetup(session, request.For(bare), stop);
            _entered.Add((hooks, setup, RunHook(hooks.Setup, setup.SettleEnvironment(setup.SoFar.Scope), stop)));
        }
    }

    private static void TearDown(Hooks hooks, TaskSetup setup, TaskRun run)
    {
        var stop = Stopping.ForCleanup;
        run.Variables.Obey(stop);
        if (hooks.Teardown.Count > 0 && new EnvironmentBuilder(run).IsOutdated)
            run = setup.SettleEnvironment(run.Scope);
        RunHook(hooks.Teardown, run, stop);
    }

    /// <summary>Returns the task with what the hook has captured.</summary>
    private static TaskRun RunHook(IReadOnlyList<Step> steps, TaskRun run, Stopping stop)
    {
        var sequence = new StepSequence(run, steps);
        try
        {
            sequence.Run(stop);
            return sequence.Current;
        }
        catch (SnabException e)
        {
            throw new TaskFailure([run.Request.Name], e);
        }
    }
}
