using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Running.Services;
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
    private TaskBody _body;
    private bool _isConfirmed;
    private bool _hasServed;
    private TaskOutcome _outcome;
    private TimeSpan? _startOfWork;

    /// <param name="ofGroups">The dependencies of the task's groups, which have run.</param>
    /// <param name="outer">The scope that the task was set up from, if not its file's.</param>
    private TaskRunner(Engine engine, RunTask runTask, TaskRun run, List<DependencyCall> ofGroups, Scope? outer = null)
    {
        (_engine, _session, _runTask, _run, _called, _outer) = (engine, run.Session, runTask, run, ofGroups, outer);
        var edges = run.Task.Deps.Count == 0 ? [] : EdgeResolver.EdgesOf(_session, run.Request);
        _dependencies = new Dependencies(run, edges.FindAll(edge => edge.Kind == EdgeKind.Dependency));
        _body = NewBody();
        if (run.Request.Conventions.EvaluatesUpFront)
            _body.RenderAhead();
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
        foreach (var hooks in request.Task.Origin.MemberHooks)
        {
            if (!request.Callers.Any(one => one.Hooks == hooks))
                engine.Hooks.Enter(hooks, request.SeenFrom(group: null), stop);
        }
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
        if (reached!.Run.Task.Name != _run.Task.Name)
            _session.Log?.NoteShared(_run.Task);
        if (reached.Skip is { } skip)
            _session.Recordings.Note(_run.Request, recording => recording.Skipped.Add(skip()));
        if (reached.Services.Count > 0 && PlannedService.AreCertain(_run.Request))
            StartUnlessNeedless(reached.Services, stop);
        return reached;
    }

    private void StartUnlessNeedless(IReadOnlyList<PlannedService> services, Stopping stop)
    {
        var needless = _run.Request.IsDependency ? stop.SiblingFailed : default;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop.Abort, needless);
        Start(services, stop with { Abort = either.Token });
    }

    private void Start(IReadOnlyList<PlannedService> services, Stopping stop)
    {
        if (services.Count == 0)
            return;
        // Waiting for a service is no work of the task's own, which has not started if the service fails.
        _startOfWork = null;
        _session.Slots.Yielding(() => PlannedService.StartAll(services, stop));
        _startOfWork = _session.Log?.Elapsed;
    }

    private ReachedTask Execute(Stopping stop)
    {
        if (_run.Task.Service is not null && !_session.Options.Dry)
            return Plan(stop);
        var started = Stopwatch.GetTimestamp();
        ReachedTask? reached = null;
        _session.Host.Report(new TaskStarted(_run.CallSoFar()));
        var failure = Workers.Catch(() => stop.Within(_run.Task.Timeout, $"task \"{_run.Request.Name}\"", inTime =>
            {
                if (_engine.Services is null)
                    reached = ExecuteInTime(inTime);
                else
                    inTime.AsDependant(asDependant => reached = ExecuteInTime(asDependant));
            }));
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
        var reached = RunDependencies(stop);
        // A task that a service calls lasts as long as the service.
        if (stop.Service is null)
            _session.Slots.Holding(() => ExecuteOwnWork(reached, stop), _run.Request.IsUnderEach, stop.Abort);
        else
            ExecuteOwnWork(reached, stop);
        reached.Services = PlannedService.AreHandedOnBy(_run.Task) ? ServicesBelow() : [];
        return reached;
    }

    /// <summary>Builds what a service depends on, and leaves the start to the task that needs the service.</summary>
    private ReachedTask Plan(Stopping stop)
    {
        var reached = RunDependencies(stop);
        Service Start()
        {
            var inputs = _session.IsWatched ? reached.ServiceFingerprint() : null;
            return _engine.Services!.Use(_run, inputs, () => new Service(_run, _engine.ServiceNames.Count > 1, Serve));
        }

        Confirm();
        _session.Log?.NotePlanned(_run.Task);
        reached.Services = [new PlannedService(ServicesBelow(), _engine.Services!, Start)];
        return reached;
    }

    private void Serve(Stopping stop)
    {
        _run.Variables.Obey(stop);
        Gates.RequirePreconditions(_run, _run.Task, stop);
        // A body runs once, and a teardown may start the service again.
        var body = _hasServed ? NewBody() : _body;
        _hasServed = true;
        stop.Within(_run.Task.Timeout, $"task \"{_run.Request.Name}\"", body.Run);
    }

    private List<PlannedService> ServicesBelow() =>
        _engine.Services is null ? [] : [.. _called.SelectMany(call => call.Task?.Services ?? [])];

    private ReachedTask RunDependencies(Stopping stop)
    {
        _run.Variables.Obey(stop);
        if (_run.Task.Deps.Count > 0 && Confirmations.ComeFirst(_run.Request))
            Confirm();
        _session.Slots.Yielding(() =>
            _called.AddRange(_dependencies.Run(_runTask, stop, _engine.SharedRuns.HasSucceeded))
        );
        if (_run.Task.Deps.Count > 0 && new EnvironmentBuilder(_run).IsOutdated)
        {
            var setup = new TaskSetup(_session, _run.Request, stop, outer: _outer);
            setup.SettleFolder(_run.Shell.Folder);
            _run = Gates.Prepare(setup);
            _body = NewBody();
        }
        return new ReachedTask(_run, DependencyOutcome.Done, _session.Options.SkipsDependencies ? null : _called);
    }

    private void ExecuteOwnWork(ReachedTask reached, Stopping stop)
    {
        stop.ThrowIfStopped();
        stop.Drain.ThrowIfCancellationRequested();
        // From here on the task has started, and goes to its end with all that it calls.
        stop = stop with { Drain = default };
        _startOfWork = _session.Log?.Elapsed;

        // A guard or a status that fails may only lack the services, so it is asked again once they are up.
        var services = _run.Task.Steps.Count == 0 ? [] : ServicesBelow();
        if (services.Count == 0 || Workers.Catch(() => Gates.RequirePreconditions(_run, _run.Task, stop)) is not null)
        {
            Start(services, stop);
            Gates.RequirePreconditions(_run, _run.Task, stop);
        }
        using var memory = new SkipOrRestore(reached, stop);
        var isUpToDate = memory.IsUpToDate();
        if (!isUpToDate && services.Count > 0 && _run.Task.Freshness.Status.Count > 0)
        {
            Start(services, stop);
            isUpToDate = memory.IsUpToDate();
        }
        if (isUpToDate)
        {
            _outcome = TaskOutcome.UpToDate;
            ReportUpToDate();
            return;
        }
        Confirm();
        RequireDependenciesIntact();
        _engine.Owners.Displace(reached).ForEach(_engine.SharedRuns.Forget);
        using var block = _session.Output.OpenBlock(_run.Request);
        _outcome = memory.Start() ? TaskOutcome.Ran : TaskOutcome.Restored;
        if (_outcome == TaskOutcome.Restored)
            return;
        Start(services, stop);
        if (_run.Task.Service is { } service)
            _session.Host.Report(new Notice($"\"{_run.Label}\" is {service.Describe(text => _run.Show(text))}"));
        var signalsBefore = Signals.Count;
        try
        {
            _body.Run(stop);
        }
        finally
        {
            var wasStopped = Signals.Count != signalsBefore || stop.Abort.IsCancellationRequested;
            if (_body.HasFailedCommand)
                memory.NoteFailure(wasStopped);
        }
        RequireDependenciesIntact();
        // Work against a service that has failed meanwhile is no success.
        if (services.Count > 0)
            stop.Abort.ThrowIfCancellationRequested();
        if (_body.HasFailedCommand)
            reached.Outcome = DependencyOutcome.Failed;
        // Clean-up goes on after a signal, but a cmd that the signal cut short may have left half its work.
        if (!_body.HasFailedCommand && Signals.Count == signalsBefore)
            memory.NoteSuccess();
    }

    private void RequireDependenciesIntact()
    {
        if (_run.Task.Steps.Count > 0)
            _engine.Owners.RequireIntact(_run, _called);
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

    private TaskBody NewBody() => new(_run, _runTask, RunAnswer);

    private void RunAnswer(TaskRequest request, Scope scope, Stopping stop)
    {
        Prerequisites.RequireNow(_session, request, stop);
        if (Gates.Admit(_session, request, stop, scope) is { } run)
            new TaskRunner(_engine, _runTask, run, ofGroups: [], scope).RunOrShare(stop);
    }
}
