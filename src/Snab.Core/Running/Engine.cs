using System.Runtime.ExceptionServices;
using Snab.Core.Model;
using Snab.Core.Processes;

namespace Snab.Core.Running;

/// <summary>Runs the tasks that the user named, between the setup and teardown of their files.</summary>
internal sealed class Engine(Session session)
{
    private readonly List<(Hooks Hooks, TaskRun Run)> _entered = [];

    /// <summary>The caller goes on after the run, and will close the jobs that cmds leave in the background.</summary>
    public bool KeepsJobs { get; init; }

    public void Run(IReadOnlyList<TaskRequest> requests, CancellationToken cancellation = default)
    {
        var stop = new Stopping(cancellation);
        var options = session.Options;
        var failure = Workers.Catch(() =>
        {
            if (options.Parallel)
                SideBySide.Run(
                    [.. requests.Select(Job)],
                    options.Concurrency,
                    options.FailFast && !options.KeepGoing ? OnFailure.EndOthers : OnFailure.GoOn,
                    stop
                );
            else if (options.KeepGoing)
                SideBySide.Run([.. requests.Select(Job)], width: 1, OnFailure.GoOn, stop);
            else
            {
                foreach (var request in requests)
                    Job(request)(stop);
            }
        });
        foreach (var (hooks, run) in Enumerable.Reverse(_entered))
        {
            run.Stop = Stopping.ForCleanup;
            if (failure is Diagnostics.SnabException { ExitCode: { } exitCode })
                run.AddName("EXIT_CODE", new Value((long)exitCode));
            var late = Workers.Catch(() => TearDown(hooks, run));
            if (failure is not null && late is not null)
                session.Host.Report(new Notice($"teardown failed too: {late.Message}"));
            failure ??= late;
        }
        if (!KeepsJobs)
            session.Output.CloseJobs(ends: stop.IsInterrupted || cancellation.IsCancellationRequested);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        stop.ThrowIfStopped();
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
            var run = new TaskRun(session, request with { Match = request.Match with { Task = bare } }, stop);
            run.Environment.Build();
            RunHook(hooks.Setup, run);
            _entered.Add((hooks, run));
        }
    }

    private static void TearDown(Hooks hooks, TaskRun run)
    {
        if (hooks.Teardown.Count > 0 && run.Environment.IsOutdated())
        {
            run.ForgetEnvironment(keepsNames: true);
            run.Prepare();
        }
        RunHook(hooks.Teardown, run);
    }

    private static void RunHook(IReadOnlyList<Step> steps, TaskRun run)
    {
        try
        {
            new StepSequence(run, steps).Run();
        }
        catch (Diagnostics.SnabException e)
        {
            throw new TaskFailure([run.Name], e);
        }
    }
}
