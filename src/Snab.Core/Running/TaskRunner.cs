using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Snab.Core.Freshness;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Scheduling;
using Snab.Core.Running.Skipping;
using Snab.Core.Running.Steps;
using Snab.Core.Templates;

namespace Snab.Core.Running;

/// <summary>Takes one call of a task through its stages: conditions, dependencies, freshness, prompts and cmds.</summary>
internal sealed class TaskRunner
{
    private readonly Session _session;
    private readonly Scope? _outer;
    private readonly Dependencies _dependencies;
    private TaskRun _run;
    private StepSequence _steps;
    private StateFile? _state;

    /// <param name="outer">The scope that the task was set up from, if not its file's.</param>
    private TaskRunner(TaskRun run, Scope? outer = null)
    {
        (_session, _run, _outer) = (run.Session, run, outer);
        _dependencies = new Dependencies(run);
        _steps = new StepSequence(run, run.Task.Steps);
        if (run.Request.Conventions.EvaluatesUpFront)
            _steps.RenderAhead();
    }

    public static void Run(Session session, TaskRequest request, Stopping stop)
    {
        stop.ThrowIfStopped();
        session.SharedRuns.RefuseEndlessRecursion(request);
        if (Gates.Admit(session, request, stop) is { } run)
            new TaskRunner(run).RunOrShare(stop);
    }

    private void RunOrShare(Stopping stop)
    {
        if (SharingKey.Of(_run) is not { } key)
        {
            Execute(stop);
            return;
        }
        _session.Slots.Yielding(() =>
        {
            var (owner, failure) = _session.SharedRuns.RunOnce(key, _run.Request, this, stop, () => Execute(stop));
            // Which of a task's names gets to run it is chance, so all must remember the same.
            if (owner._run.Task.Name != _run.Task.Name && !_session.Options.Dry && owner._state is { } state)
                new TaskFreshness(_run).State.CopyFrom(state);
            if (failure is not null)
                ExceptionDispatchInfo.Throw(failure);
        });
    }

    private void Execute(Stopping stop)
    {
        var (name, started) = (_run.Request.Name, Stopwatch.GetTimestamp());
        _session.Host.Report(new TaskStarted(name));
        var failure = Workers.Catch(() => stop.Within(_run.Task.Timeout, $"task \"{name}\"", ExecuteInTime));
        _session.Host.Report(new TaskEnded(name, Stopwatch.GetElapsedTime(started), failure));
        if (failure is SnabException cause)
            throw new TaskFailure([name], cause);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    private void ExecuteInTime(Stopping stop)
    {
        _run.Variables.Obey(stop);
        _session.Slots.Yielding(() => _dependencies.Run(stop));
        if (_run.Task.Deps.Count > 0 && new EnvironmentBuilder(_run).IsOutdated)
        {
            var setup = new TaskSetup(_session, _run.Request, stop, outer: _outer);
            setup.SettleFolder(_run.Shell.Folder);
            _run = Gates.Prepare(setup);
            _steps = new StepSequence(_run, _run.Task.Steps);
        }
        _session.Slots.Holding(() => ExecuteOwnWork(stop), stop.Abort);
    }

    private void ExecuteOwnWork(Stopping stop)
    {
        var options = _session.Options;
        stop.ThrowIfStopped();
        stop.Drain.ThrowIfCancellationRequested();
        // From here on the task has started, and goes to its end with all that it calls.
        stop = stop with { Drain = default };

        // go-task's --force passes over preconditions too; a Snabfile's guards hold.
        if (!options.Force || _run.Request.Conventions.ForceKeepsPreconditions)
            Gates.RequirePreconditions(_run, stop);
        var freshness = new TaskFreshness(_run);
        var sources = freshness.CheckSources(options.Force);
        _state = sources is null ? null : freshness.State;
        var record = options.Dry ? null : sources;
        if (!options.Force && freshness.IsUpToDate(sources, stop))
        {
            record?.CompleteState();
            ReportUpToDate();
            return;
        }
        Questions.Confirm(_run);
        record?.MarkRunning();
        if (!options.Dry)
            TaskShell.MakeFolder(_run.Folder);
        var signalsBefore = Signals.Count;
        RunLogged(stop);
        // Clean-up goes on after a signal, but a cmd that it cut short may have left half its work.
        var isWhole = !_steps.HasFailedCommand && Signals.Count == signalsBefore;
        if (isWhole && record?.MarkSucceeded() is { } reason)
            _session.Host.Report(new Notice($"cannot record that \"{_run.Request.Name}\" is up to date: {reason}"));
    }

    private void ReportUpToDate()
    {
        var name = _session.Options.Output.Style == OutputStyle.Prefixed ? _run.Prefix : _run.Label;
        var isSilent = _session.Options.Silent || _run.Request.IsSilent || _run.Task.Silent;
        _session.Host.Report(new TaskUpToDate(name, isSilent, WasNamed: _run.Request.Caller is null));
    }

    private void RunLogged(Stopping stop)
    {
        void Say(TemplateText? message)
        {
            if (message is not null && !_session.Options.Dry)
                _session.Host.Report(new Message(_steps.Current.Show(message).TrimEnd()));
        }

        var log = _run.Task.Log;
        Say(log?.Start);
        try
        {
            if (_run.Task.Question is { } question)
                Ask(question, stop);
            _steps.Run(stop);
        }
        catch (SnabException e) when (log is not null)
        {
            Say(log.ErrorsByCode.FirstOrDefault(entry => entry.Code == e.ExitCode)?.Message ?? log.Error);
            throw;
        }
        Say(log?.Success);
    }

    private void Ask(Question question, Stopping stop)
    {
        var answered = Questions.Ask(_run, question, stop);
        _steps = new StepSequence(answered, _run.Task.Steps);
        if (question.Answer is not { } written)
            return;
        var task = written with
        {
            Dir = written.Dir ?? _run.Task.Dir,
            Env = [.. _run.Task.Env, .. written.Env],
            Dotenv = [.. written.Dotenv, .. _run.Task.Dotenv],
            Run = RunPolicy.Always,
        };
        var setup = new TaskSetup(_session, _run.Request.For(task), stop, outer: answered.Scope);
        new TaskRunner(setup.Prepare(), answered.Scope).RunOrShare(stop);
    }
}
