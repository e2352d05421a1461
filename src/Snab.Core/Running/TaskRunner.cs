using System.Diagnostics;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;

namespace Snab.Core.Running;

/// <summary>Takes one call of a task through its stages: conditions, dependencies, freshness, prompts and cmds.</summary>
internal static class TaskRunner
{
    public static void Run(Session session, TaskRequest request, Stopping stop)
    {
        if (Admit(session, request, stop) is { } run)
            Run(run);
    }

    /// <summary>Prepares a call. Null when the task is not for this platform, or its <c>if</c> fails.</summary>
    public static TaskRun? Admit(Session session, TaskRequest request, Stopping stop)
    {
        stop.ThrowIfStopped();
        session.SharedRuns.RefuseEndlessRecursion(request, Calls.ValuesOf);
        if (!Platform.AdmitThisMachine(request.Task.Platforms))
        {
            session.Host.Report(new Notice($"\"{request.Task.Name}\" not for current platform - ignored", Level: 1));
            return null;
        }
        var run = new TaskRun(session, request, stop);
        var asksLater = request.Task.If is not null && session.Options.AsksForVariables;
        if (!asksLater)
            Gates.RequireVariables(run);
        run.Prepare();
        if (request.Task.If is { } condition && !run.Shell.Succeeds(condition, run.Scope, stop))
        {
            session.Host.Report(new Notice($"if condition not met - skipped: \"{run.Name}\"", Level: 1));
            return null;
        }
        if (asksLater)
        {
            Gates.RequireVariables(run);
            run.Prepare();
        }
        Gates.RequireAllowedValues(run);
        return run;
    }

    public static void Run(TaskRun run)
    {
        var steps = new StepSequence(run, run.Task.Steps);
        var dependencies = Dependencies.Of(run);
        if (run.Task.Origin.Conventions.EvaluatesUpFront)
            steps.RenderAhead();
        if (SharingKey.Of(run) is { } key)
            run.Session.Slots.Yielding(() =>
                run.Session.SharedRuns.RunOnce(key, run, () => Execute(run, dependencies, steps))
            );
        else
            Execute(run, dependencies, steps);
    }

    private static void Execute(TaskRun run, Dependencies dependencies, StepSequence steps)
    {
        var (host, started) = (run.Session.Host, Stopwatch.GetTimestamp());
        host.Report(new TaskStarted(run.Name));
        var failure = Workers.Catch(() => run.Stop.Within(run.Task.Timeout, $"task \"{run.Name}\"", stop =>
            {
                run.Stop = stop;
                run.Session.Slots.Yielding(dependencies.Run);
                TakeNewDotenv(run);
                run.Session.Slots.Holding(() => ExecuteOwnWork(run, steps), stop.Abort);
            }));
        host.Report(new TaskEnded(run.Name, Stopwatch.GetElapsedTime(started), failure));
        if (failure is SnabException cause)
            throw new TaskFailure([run.Name], cause);
        if (failure is not null)
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
    }

    private static void TakeNewDotenv(TaskRun run)
    {
        if (run.Task.Deps.Count == 0 || !run.Environment.IsOutdated())
            return;
        run.ForgetEnvironment();
        Gates.RequireVariables(run);
        run.Prepare();
        Gates.RequireAllowedValues(run);
    }

    private static void ExecuteOwnWork(TaskRun run, StepSequence steps)
    {
        var (options, host) = (run.Session.Options, run.Session.Host);
        run.Stop.ThrowIfStopped();
        run.Stop.Drain.ThrowIfCancellationRequested();
        // From here on the task has started, and goes to its end with all that it calls.
        run.Stop = run.Stop with { Drain = default };

        // go-task's --force passes over preconditions too; a Snabfile's guards hold.
        if (!options.Force || run.Task.Origin.Conventions.ForceKeepsPreconditions)
            Gates.RequirePreconditions(run);
        var sources = run.Files.CheckSources(options.Force);
        if (!options.Force && run.Files.IsUpToDate(sources))
        {
            if (!options.Dry)
                sources?.CompleteState();
            var name = options.Output.Style == OutputStyle.Prefixed ? Output.OutputRouter.PrefixOf(run) : run.Label;
            host.Report(new TaskUpToDate(name, run.IsSilent, run.Request.Caller is null));
            return;
        }
        Questions.Confirm(run);
        if (!options.Dry)
        {
            sources?.MarkRunning();
            TaskShell.MakeFolder(run.Folder);
        }
        var signalsBefore = Signals.Count;
        Logged(run, () => AnswerAndRun(run, steps));
        // Clean-up goes on after a signal, but a cmd that it cut short may have left half its work.
        var isWhole = !run.HasFailedCommand && Signals.Count == signalsBefore;
        if (!options.Dry && isWhole && sources?.MarkSucceeded() is { } reason)
            host.Report(new Notice($"cannot record that \"{run.Name}\" is up to date: {reason}"));
    }

    private static void AnswerAndRun(TaskRun run, StepSequence steps)
    {
        if (run.Task.Question is { } question)
        {
            Questions.Ask(run, question);
            if (question.Answer is { } written)
            {
                var answer = written with
                {
                    Dir = written.Dir ?? run.Task.Dir,
                    Env = [.. run.Task.Env, .. written.Env],
                    Dotenv = [.. written.Dotenv, .. run.Task.Dotenv],
                    Run = RunPolicy.Always,
                };
                Run(
                    new TaskRun(
                        run.Session,
                        run.Request with
                        {
                            Match = run.Request.Match with { Task = answer },
                        },
                        run.Stop,
                        outer: run.Scope
                    ).Prepare()
                );
            }
        }
        steps.Run();
    }

    private static void Logged(TaskRun run, Action work)
    {
        void Say(TemplateText? message)
        {
            if (message is not null && !run.Session.Options.Dry)
                run.Session.Host.Report(new Message(run.Show(message).TrimEnd()));
        }

        var log = run.Task.Log;
        Say(log?.Start);
        try
        {
            work();
        }
        catch (SnabException e) when (log is not null)
        {
            Say(log.ErrorsByCode.FirstOrDefault(entry => entry.Code == e.ExitCode)?.Message ?? log.Error);
            throw;
        }
        Say(log?.Success);
    }
}
