using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Snab.Core.Freshness;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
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
    private Func<SkippedTask>? _skip;
    private bool _isConfirmed;

    /// <param name="outer">The scope that the task was set up from, if not its file's.</param>
    private TaskRunner(TaskRun run, Scope? outer = null)
    {
        (_session, _run, _outer) = (run.Session, run, outer);
        _dependencies = new Dependencies(run);
        _steps = new StepSequence(run, run.Task.Steps);
        if (run.Request.Conventions.EvaluatesUpFront)
            _steps.RenderAhead();
    }

    public static Shortfall Run(Session session, TaskRequest request, Stopping stop)
    {
        stop.ThrowIfStopped();
        session.SharedRuns.RefuseEndlessRecursion(request);
        if (!IsForThisSystem(session, request.Task))
            return Shortfall.None;
        Gates.WarnIfDeprecated(session, request.Task);
        request = ComputedValues.Settle(session, request, stop);
        Prerequisites.RequireNow(session, request, stop);
        if (request.Task.GuardingGroups().Count > 0)
        {
            if (GroupGates.HaveWork(session, request))
                request = Confirmations.AskAhead(session, request, stop);
            GroupGates.Pass(session, request, stop);
        }
        if (Gates.Admit(session, request, stop) is not { } run)
            return Shortfall.Skipped;
        return new TaskRunner(run).RunOrShare(stop)._steps.HasFailedCommand ? Shortfall.Failed : Shortfall.None;
    }

    private static bool IsForThisSystem(Session session, TaskDefinition task)
    {
        if (Gates.IsForThisSystem(task))
            return true;
        session.Host.Report(new Notice($"\"{task.Name}\" not for current platform - ignored", Level: 1));
        return false;
    }

    /// <summary>Returns the runner that did the work.</summary>
    private TaskRunner RunOrShare(Stopping stop)
    {
        var owner = this;
        if (SharingKey.Of(_run) is { } key)
            _session.Slots.Yielding(() => owner = Share(key, stop));
        else
            Execute(stop);
        if (owner._skip is { } skip)
            _session.Recordings.NoteSkip(_run.Request, skip);
        return owner;
    }

    private TaskRunner Share(string key, Stopping stop)
    {
        var (owner, failure) = _session.SharedRuns.RunOnce(key, _run.Request, this, stop, () => Execute(stop));
        // Which of a task's names gets to run it is chance, so all must remember the same.
        if (owner._run.Task.Name != _run.Task.Name && !_session.Options.Dry && owner._state is { } state)
            new TaskFreshness(_run).State.CopyFrom(state);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        return owner;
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
        if (_run.Task.Deps.Count > 0 && Confirmations.ComeFirst(_run.Request))
            Confirm();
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
        stop.ThrowIfStopped();
        stop.Drain.ThrowIfCancellationRequested();
        // From here on the task has started, and goes to its end with all that it calls.
        stop = stop with { Drain = default };

        Gates.RequirePreconditions(_run, _run.Task, stop);
        using var memory = new SkipOrRestore(_run, stop);
        var isUpToDate = memory.IsUpToDate();
        _state = memory.State;
        if (isUpToDate)
        {
            _skip = memory.AsSkipped;
            ReportUpToDate();
            return;
        }
        Confirm();
        if (!memory.Start())
            return;
        var signalsBefore = Signals.Count;
        try
        {
            RunLogged(stop);
        }
        finally
        {
            if (_steps.HasFailedCommand && Signals.Count == signalsBefore && !stop.Abort.IsCancellationRequested)
                memory.NoteFailure();
        }
        // Clean-up goes on after a signal, but a cmd that it cut short may have left half its work.
        if (!_steps.HasFailedCommand && Signals.Count == signalsBefore)
            memory.NoteSuccess();
    }

    private void Confirm()
    {
        if (!_isConfirmed)
            Confirmations.Ask(_session, _run);
        _isConfirmed = true;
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
            Ask(stop);
            _steps.Run(stop);
        }
        catch (SnabException e) when (log is not null)
        {
            Say(log.ErrorsByCode.FirstOrDefault(entry => entry.Code == e.ExitCode)?.Message ?? log.Error);
            throw;
        }
        Say(log?.Success);
    }

    private void Ask(Stopping stop)
    {
        var own = _run.Task.IsGroup ? null : _run.Task.Question;
        var answered = Questions.AskThoseOfGroups(_run, stop);
        if (own is not null)
            answered = Questions.Ask(answered, own, stop);
        if (!ReferenceEquals(answered, _run))
            _steps = new StepSequence(answered, _run.Task.Steps);
        if (own?.Answer is { } answer && IsForThisSystem(_session, answer))
            RunAnswer(answer, answered.Scope, stop);
    }

    private void RunAnswer(TaskDefinition written, Scope scope, Stopping stop)
    {
        var task = written with
        {
            // The groups' questions are answered, but their folder and dotenv files still count.
            Groups = [.. _run.Task.Groups.Select(group => group with { Confirmations = [], Question = null })],
            Dir = written.Dir ?? _run.Task.Dir,
            Env = [.. _run.Task.Env, .. written.Env],
            Dotenv = [.. written.Dotenv, .. _run.Task.Dotenv],
            Run = RunPolicy.Always,
        };
        var request = _run.Request.For(task) with { IsConfirmed = false };
        Prerequisites.RequireNow(_session, request, stop);
        if (Gates.Admit(_session, request, stop, scope) is { } run)
            new TaskRunner(run, scope).RunOrShare(stop);
    }
}
