using Snab.Core.Freshness;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Running.Services;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Running.Explaining;

/// <summary>What a run would do with each task that it reaches, in order. Conditions and variables run, but no cmd does.</summary>
internal sealed class Forecast(Session session)
{
    private readonly List<TaskForecast> _tasks = [];
    private readonly Dictionary<string, Visit> _visits = [];
    private readonly HashSet<Step> _hooksEntered = new(ReferenceEqualityComparer.Instance);
    private readonly List<(Edge Edge, TaskRequest Request)> _teardowns = [];
    private readonly FreshnessForecast _freshness = new();
    private readonly OutputOwners _owners = new();
    private readonly ChangeFilter? _changes = ChangeFilter.For(session);

    /// <summary>While the calls of a task that only may run are followed, that task's label.</summary>
    private string? _uncertainCaller;

    public List<TaskForecast> Of(List<TaskRequest> requests)
    {
        string? failed = null;
        foreach (var missing in Prerequisites.Missing(session, requests).GroupBy(one => one.Task, one => one.Fault))
            failed = Fail(missing.Key, [.. missing.Select(fault => new Reason("requires", fault.Message))]).Failed;
        var goesOn =
            failed is null && (session.Options.KeepGoing || session.Options.Parallel || session.Options.RunsEachMember);
        foreach (var request in requests)
        {
            if (failed is null || goesOn)
                failed = WithServicesStarted(VisitCall(request)).Failed;
            else
                PassOver(request.Task, Stopped(failed), isNamed: true);
        }
        // A teardown may call a task whose group has one too.
        for (var i = 0; i < _teardowns.Count; i++)
            Follow([_teardowns[i].Edge], _teardowns[i].Request);
        // A task that one route passes over may be reached by another.
        return _tasks.FindAll(task =>
            task.Verdict != Verdict.Skip
            || !_tasks.Exists(other => other.Verdict != Verdict.Skip && other.Label == task.Label)
        );
    }

    private static Reason Stopped(string failed) => new("not_reached", $"{failed} would fail first");

    private Visit VisitCall(TaskRequest request)
    {
        if (request.IsRecursive)
            return new Visit();
        if (_changes?.Spares(request) == true)
            return Skip(request.Name, new("unchanged", $"no change since {session.Options.Since} reaches it"));
        var edges = EdgeResolver.EdgesOf(session, request);
        edges.RemoveAll(edge => edge.Group is { } group && EdgeResolver.IsEnteredByCaller(group, request));
        var isForThisSystem = Gates.IsForThisSystem(request.Task);
        edges.RemoveAll(edge =>
            edge.IsHook && !((isForThisSystem || edge.Group is null) && _hooksEntered.Add(edge.Step))
        );
        if (session.Options.SkipsDependencies)
            edges.RemoveAll(edge => edge.IsDependency);
        _teardowns.InsertRange(0, edges.Where(edge => edge.Kind == EdgeKind.Teardown).Select(edge => (edge, request)));
        var before = Follow(edges.FindAll(edge => edge.Kind == EdgeKind.Setup && edge.Group is null), request);
        if (!isForThisSystem)
            return Skip(request.Name, new("platform", "it is not for this platform"));
        try
        {
            request = ComputedValues.Settle(session, request);
            if (Prerequisites.MissingNow(session, request) is [_, ..] missing)
                return LacksTools(request, missing);
            if (before.Failed is null)
                before = before.Then(
                    Follow(
                        edges.FindAll(edge => edge is { Kind: <= EdgeKind.GroupDependency, Group: not null }),
                        request
                    )
                );
            if (before.Failed is not null)
                return PassOver(request.Task, Stopped(before.Failed)) with { Failed = before.Failed };
            return Gates.Admit(session, request, default) is { } run
                ? VisitOnce(run, edges, before)
                : Skip(request.Name, new("condition", "its 'if' fails"));
        }
        catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
        {
            return Faulty(request.Name, e);
        }
    }

    private Visit VisitOnce(TaskRun run, List<Edge> edges, Visit before)
    {
        // A task that can be up to date does its work once, however often it is called.
        var canSkip = run.Task.Freshness.Sources.Count + run.Task.Freshness.Status.Count > 0 && !run.IsForced;
        var key = SharingKey.Of(run) ?? (canSkip ? run.Identity.Key : null);
        if (key is not null && _visits.TryGetValue(key, out var earlier))
            return earlier;
        var visit = VisitTask(
            run,
            edges,
            before.Then(Follow(edges.FindAll(edge => edge.Kind == EdgeKind.Dependency), run.Request, run))
        );
        return key is null ? visit : _visits[key] = visit;
    }

    private Visit VisitTask(TaskRun run, List<Edge> edges, Visit before)
    {
        if (before.Failed is { } failed)
            return PassOver(run.Task, Stopped(failed), run.Label) with { Failed = failed };
        // Where a caller has entered the groups, their dependencies are left to a look ahead.
        var isWhole =
            !session.Options.SkipsDependencies
            && !run.Task.Groups.Any(group =>
                group.Deps.Count > 0 && EdgeResolver.IsEnteredByCaller(group, run.Request)
            );
        var task = new ReachedTask(run, DependencyOutcome.Done, isWhole ? before.Dependencies : null);
        var forecast = FailedPrecondition(run, before.MayWork) ?? _freshness.Of(task);
        if (_uncertainCaller is not null && forecast.Verdict is Verdict.Run or Verdict.Restore or Verdict.Fail)
            forecast = forecast with
            {
                Verdict = Verdict.MayRun,
                Reasons = [.. forecast.Reasons, new("pending", $"it is called only if {_uncertainCaller} runs")],
            };
        if (_changes?.CauseOf(run.Request) is { } cause)
            forecast = forecast with { Reasons = [ReasonFor(cause), .. forecast.Reasons] };
        var verdict = forecast.Verdict;
        var services = run.Task.Service is null ? before.Services : [.. before.Services, _tasks.Count];
        _tasks.Add(forecast);
        if (!PlannedService.AreHandedOnBy(run.Task) && verdict is Verdict.Run or Verdict.MayRun)
            WithServicesStarted(before);

        if (forecast.MayWork)
            _owners.Displace(task).ForEach(key => _visits.Remove(key));

        var calls = edges.FindAll(edge => edge.Kind == EdgeKind.Call);
        var failure = verdict == Verdict.Fail ? run.Label : null;
        if (verdict is Verdict.Run or Verdict.MayRun || run.Task.Service is not null)
        {
            var outer = _uncertainCaller;
            _uncertainCaller ??= verdict == Verdict.MayRun ? run.Label : null;
            failure = Follow(calls, run.Request, run).Failed;
            _uncertainCaller = outer;
        }
        else
            calls.ForEach(call => PassOver(call, new("not_reached", $"the cmds of {run.Label} would not run")));
        _owners.NoteDone(task);
        return new Visit
        {
            Task = task,
            Services = PlannedService.AreHandedOnBy(run.Task) ? services : [],

            MayWork = before.MayWork || forecast.MayWork,
            Failed = failure,
        };
    }

    private Visit WithServicesStarted(Visit visit)
    {
        foreach (var index in visit.Services.Where(index => _tasks[index].Verdict == Verdict.Skip))
            _tasks[index] = _tasks[index] with
            {
                Verdict = Verdict.Start,
                Reasons = [.. _tasks[index].Reasons.SkipLast(1)],
            };
        return visit;
    }

    private Reason ReasonFor(ChangeCause cause)
    {
        var through = cause.Through is null ? "" : $", through {string.Join(" -> ", cause.Chain)}";
        return new(
            "since",
            $"changed since {session.Options.Since}: {cause.File}{through}",
            [cause.File, .. cause.Chain]
        );
    }

    private static TaskForecast? FailedPrecondition(TaskRun run, bool followsWork)
    {
        try
        {
            foreach (var owner in run.Task.Groups.Append(run.Task))
                Gates.RequirePreconditions(run, owner, default);
            return null;
        }
        catch (SnabException e) when (e.Kind == FailureKind.Precondition)
        {
            var lead = followsWork ? "a precondition fails before its deps have run" : "failed precondition";
            return new(
                run.Request.Name,
                run.Label,
                followsWork ? Verdict.MayRun : Verdict.Fail,
                [new("precondition", $"{lead}: {e.Message}")]
            );
        }
    }

    private Visit Follow(List<Edge> edges, TaskRequest request, TaskRun? own = null)
    {
        var all = new Visit();
        foreach (var edge in edges)
        {
            // Dependencies start together, and a deferred call comes even after a failure.
            var goesOn = edge.IsDependency || edge.Step.IsDeferred;
            try
            {
                var caller = own
                    ?? Gates.Prepare(new TaskSetup(session, EdgeResolver.CallerOf(edge, request), default));
                foreach (var call in EdgeResolver.Resolve(edge, caller))
                    all = all.Then(all.Failed is null || goesOn ? Follow(call) : PassOver(edge, Stopped(all.Failed)));
            }
            catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
            {
                all = all.Then(Faulty(edge.Call.Name.Text, e));
            }
        }
        return all;
    }

    private Visit Follow(PlannedCall call)
    {
        var visit =
            call.Condition?.Holds(default) == false
                ? PassOver(call.Edge, new("condition", "the 'if' of its call fails"), reachesFurther: false)
                : VisitCall(call.Request);
        if (!call.Edge.IsDependency)
            WithServicesStarted(visit);
        var dependency = new DependencyCall(call, visit.Task, DependencyOutcome.Skipped);
        return visit with
        {
            Dependencies = call.Edge.IsDependency ? [dependency] : [],
            Failed = call.Edge.Step.IsDeferred ? null : visit.Failed,
        };
    }

    // A called task is checked only in its turn, so a cmd before the call may install what is missing.
    private Visit LacksTools(TaskRequest request, List<Diagnostic> missing)
    {
        List<Reason> reasons = missing.ConvertAll(fault => new Reason("requires", fault.Message));
        if (!_tasks.Exists(task => task.MayWork))
            return Fail(request.Name, reasons);
        _tasks.Add(new(request.Name, request.Name, Verdict.MayRun, reasons));
        return new Visit { MayWork = true };
    }

    private Visit Faulty(string task, SnabException fault)
    {
        if (fault.Kind is FailureKind.MissingVariable or FailureKind.DisallowedValue or FailureKind.UnknownTask)
            return Fail(task, [new("fault", fault.Message)]);
        _tasks.Add(new(task, task, Verdict.MayRun, [new("undecided", $"cannot tell before the run: {fault.Message}")]));
        return new Visit { MayWork = true };
    }

    private Visit Fail(string task, List<Reason> reasons)
    {
        _tasks.Add(new(task, task, Verdict.Fail, reasons));
        return new Visit { Failed = task };
    }

    private Visit Skip(string task, Reason reason, string? label = null)
    {
        if (!_tasks.Exists(known => known.Task == task && (label is null || known.Label == label)))
            _tasks.Add(new(task, label ?? task, Verdict.Skip, [reason]));
        return new Visit();
    }

    // Nothing is worked out for these tasks, since a run would not do that either.
    private Visit PassOver(Edge edge, Reason reason, bool reachesFurther = true)
    {
        if (session.Bundle.Edges.TargetOf(edge) is not { } target)
            return new Visit();
        return reachesFurther
            ? PassOver(target.Task, reason)
            : Skip(new TaskRequest(target, BoundValues.None).Name, reason);
    }

    private Visit PassOver(TaskDefinition task, Reason reason, string? label = null, bool isNamed = false)
    {
        Skip(task.Name, reason, label);
        session.Bundle.Edges.Reach(task, _ => true, isNamed).ForEach(reached => Skip(reached.Name, reason));
        return new Visit();
    }
}
