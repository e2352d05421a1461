using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Running.Skipping;
using Snab.Core.Templates;

namespace Snab.Core.Running.Executing;

/// <summary>Runs the task that a request names. Returns null when an <c>if</c> or the platform keeps the task from running.</summary>
internal delegate ReachedTask? RunTask(TaskRequest request, Stopping stop);

/// <summary>Takes one call of a task through its stages: conditions, dependencies, freshness, prompts and cmds.</summary>
internal sealed class TaskRunner
{
    private readonly Engine _engine;
    private readonly Session _session;
    private readonly RunTask _runTask;
    private readonly Scope? _outer;
    private readonly Dependencies _dependencies;
    private readonly List<DependencyCall> _called;
    private TaskRun _run;
    private StepSequence _steps;
    private bool _isConfirmed;
    private TaskOutcome _outcome;
    private TimeSpan? _startOfWork;

    /// <param name="ofGroups">The dependencies of the task's groups, which have run.</param>
    /// <param name="outer">The scope that the task was set up from, if not its file's.</param>
    private TaskRunner(Engine engine, RunTask runTask, TaskRun run, List<DependencyCall> ofGroups, Scope? outer = null)
    {
        (_engine, _session, _runTask, _run, _called, _outer) = (engine, run.Session, runTask, run, ofGroups, outer);
        var edges = run.Task.Deps.Count == 0 ? [] : EdgeResolver.EdgesOf(_session, run.Request);
        _dependencies = new Dependencies(run, edges.FindAll(edge => edge.Kind == EdgeKind.Dependency));
        _steps = new StepSequence(run, run.Task.Steps, runTask);
        if (run.Request.Conventions.EvaluatesUpFront)
            _steps.RenderAhead();
    }

    /// <param name="caller">The groups that the calling task has entered.</param>
    public static ReachedTask? Run(Engine engine, TaskRequest request, Stopping stop, GroupEntry? caller = null)
    {
        stop.ThrowIfStopped();
        engine.SharedRuns.RefuseEndlessRecursion(request);
        if (engine.IsSpared(request))
            return null;
        TaskRunner? runner = null;
        var failure = Workers.Catch(() => runner = Admit(engine, request, stop, caller));
        if (runner is null)
            engine.Session.Log?.Add(request, request.Name, TaskOutcome.Skipped, start: null, failure);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        return runner?.RunOrShare(stop);
    }

    private static TaskRunner? Admit(Engine engine, TaskRequest request, Stopping stop, GroupEntry? caller)
    {
        var session = engine.Session;
        if (!IsForThisSystem(session, request.Task))
            return null;
        Gates.WarnIfDeprecated(session, request.Task);
        request = ComputedValues.Settle(session, request, stop);
        Prerequisites.RequireNow(session, request, stop);
        var groups = new GroupEntry(engine, caller);
        RunTask runTask = (inner, innerStop) => Run(engine, inner, innerStop, groups);
        List<DependencyCall> ofGroups = [];
        if (request.Task.GuardingGroups().Count > 0)
            (request, ofGroups) = groups.Enter(request, EdgeResolver.EdgesOf(session, request), runTask, stop);
        return Gates.Admit(session, request, stop) is { } run ? new TaskRunner(engine, runTask, run, ofGroups) : null;
    }

    private static bool IsForThisSystem(Session session, TaskDefinition task)
    {
        if (Gates.IsForThisSystem(task))
            return true;
        session.Host.Report(new Notice($"\"{task.Name}\" not for current platform - ignored", Level: 1));
        return false;
    }

    private ReachedTask RunOrShare(Stopping stop)
    {
        ReachedTask? reached = null;
        if (SharingKey.Of(_run) is { } key)
            _session.Slots.Yielding(() =>
                reached = _engine.SharedRuns.RunOnce(key, _run.Request, stop, () => Execute(stop))
            );
        else
            reached = Execute(stop);
        if (reached!.Skip is { } skip)
            _session.Recordings.Note(_run.Request, recording => recording.Skipped.Add(skip()));
        return reached;
    }

    private ReachedTask Execute(Stopping stop)
    {
        var started = Stopwatch.GetTimestamp();
        ReachedTask? reached = null;
        _session.Host.Report(new TaskStarted(_run.CallSoFar()));
        var failure = Workers.Catch(() =>
            stop.Within(_run.Task.Timeout, $"task \"{_run.Request.Name}\"", inTime => reached = ExecuteInTime(inTime))
        );
        var call = _run.CallSoFar();
        _session.Host.Report(new TaskEnded(call, Stopwatch.GetElapsedTime(started), failure));
        _session.Log?.Add(_run.Request, call.Label, _outcome, _startOfWork, failure);
        if (failure is SnabException cause)
            throw TaskFailure.In(call.Label, cause);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        _engine.Owners.NoteDone(reached!);
        _engine.OnFinished?.Invoke(reached!);
        return reached!;
    }

    private ReachedTask ExecuteInTime(Stopping stop)
    {
        _run.Variables.Obey(stop);
        if (_run.Task.Deps.Count > 0 && Confirmations.ComeFirst(_run.Request))
            Confirm();
        _session.Slots.Yielding(() => _called.AddRange(_dependencies.Run(_runTask, stop)));
        if (_run.Task.Deps.Count > 0 && new EnvironmentBuilder(_run).IsOutdated)
        {
            var setup = new TaskSetup(_session, _run.Request, stop, outer: _outer);
            setup.SettleFolder(_run.Shell.Folder);
            _run = Gates.Prepare(setup);
            _steps = new StepSequence(_run, _run.Task.Steps, _runTask);
        }
        var reached = new ReachedTask(
            _run,
            DependencyOutcome.Done,
            _session.Options.SkipsDependencies ? null : _called
        );
        _session.Slots.Holding(() => ExecuteOwnWork(reached, stop), _run.Request.IsUnderEach, stop.Abort);
        return reached;
    }

    private void ExecuteOwnWork(ReachedTask reached, Stopping stop)
    {
        stop.ThrowIfStopped();
        stop.Drain.ThrowIfCancellationRequested();
        // From here on the task has started, and goes to its end with all that it calls.
        stop = stop with { Drain = default };
        _startOfWork = _session.Log?.Elapsed;

        Gates.RequirePreconditions(_run, _run.Task, stop);
        using var memory = new SkipOrRestore(reached, stop);
        if (memory.IsUpToDate())
        {
            _outcome = TaskOutcome.UpToDate;
            ReportUpToDate();
            return;
        }
        Confirm();
        _engine.Owners.Displace(reached).ForEach(_engine.SharedRuns.Forget);
        using var block = _session.Output.OpenBlock(_run.Request);
        _outcome = memory.Start() ? TaskOutcome.Ran : TaskOutcome.Restored;
        if (_outcome == TaskOutcome.Restored)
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
        if (_steps.HasFailedCommand)
            reached.Outcome = DependencyOutcome.Failed;
        // Clean-up goes on after a signal, but a cmd that the signal cut short may have left half its work.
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
        _session.Host.Report(
            new TaskUpToDate(_run.Call, name, isSilent, WasNamed: _run.Request is { Caller: null, IsUnderEach: false })
        );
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
            _steps = new StepSequence(answered, _run.Task.Steps, _runTask);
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
            new TaskRunner(_engine, _runTask, run, ofGroups: [], scope).RunOrShare(stop);
    }
}
