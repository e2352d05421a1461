using System.Runtime.ExceptionServices;
using Snab.Core.Checking;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Scheduling;
using Snab.Core.Running.Services;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Running.Executing;

/// <summary>Runs the tasks that the user named, between the setup and teardown of their files.</summary>
/// <param name="previous">Under watch, the engine of the run before, whose services go on.</param>
internal sealed class Engine(Session session, Engine? previous = null)
{
    private readonly List<PlannedService> _namedServices = [];
    private IReadOnlyList<TaskRequest> _requests = [];

    // A setup is not undone under the services that it has prepared for.
    private readonly EnteredHooks? _inheritedHooks = previous?._keptHooks;
    private EnteredHooks? _keptHooks = previous?._keptHooks;

    public Session Session => session;

    /// <summary>Null when no task of the file is a service.</summary>
    public RunningServices? Services { get; } = previous?.Services ?? (session.Bundle.Tasks.HasServices ? new() : null);

    /// <summary>The names of the services that the named tasks may lead to.</summary>
    public HashSet<string> ServiceNames =>
        field ??= [
            .. session
                .Bundle.Edges.ReachAll(_requests.Select(request => request.Task))
                .Where(task => task.Service is not null)
                .Select(task => task.Name),
        ];

    /// <summary>Hears of each task that has ended without a failure.</summary>
    public Action<ReachedTask>? OnFinished { get; init; }

    public SharedRuns<ReachedTask> SharedRuns { get; } = new();

    /// <summary>Null without <c>--since</c>.</summary>
    public ChangeFilter? Changes { get; } = ChangeFilter.For(session);

    public OutputOwners Owners { get; } = new();

    public EnteredHooks Hooks =>
        field ?? Interlocked.CompareExchange(ref field, new(this, _inheritedHooks), null) ?? field;

    public void Run(IReadOnlyList<TaskRequest> requests, CancellationToken cancellation = default)
    {
        var stop = new Stopping(cancellation);
        _requests = requests;
        Services?.StartRun(session);
        var failure = Workers.Catch(() =>
            RunAll(Cleared([.. requests.Where(request => !IsSpared(request))], stop).ConvertAll(Job), stop)
        );
        failure = session.IsWatched ? EndRound(failure) : End(failure, stop);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        stop.ThrowIfStopped();
    }

    /// <summary>At the end of a watch, stops the services and runs the teardown that has waited for that.</summary>
    public void EndWatch()
    {
        Services?.StopAll();
        _ = _keptHooks?.TearDown(Signals.Failure());
        Services?.StopAll();
    }

    /// <summary>Whether <c>--since</c> leaves the call out.</summary>
    public bool IsSpared(TaskRequest request)
    {
        if (Changes?.Spares(request) != true)
            return false;
        session.Log?.Add(request, request.Name, TaskOutcome.Skipped, start: null, failure: null);
        return true;
    }

    /// <summary>Waits while named services run, and stops all services before the teardown.</summary>
    private Exception? End(Exception? failure, Stopping stop)
    {
        if (failure is null && _namedServices.Count > 0)
            failure = Workers.Catch(() =>
                stop.Await([.. _namedServices.SelectMany(named => named.All).Select(service => service.Ended)])
            );
        failure = TearDown(failure);
        session.Output.CloseJobs(ends: stop.IsInterrupted || stop.Abort.IsCancellationRequested);
        return failure;
    }

    /// <summary>Under watch the services go on, and the teardown waits for them.</summary>
    private Exception? EndRound(Exception? failure)
    {
        failure = CauseOf(failure);
        Services?.EndRun(ServiceNames);
        _keptHooks = Services?.AreAnyUp == true ? Hooks : null;
        return _keptHooks is null ? TearDown(failure) : failure;
    }

    private Exception? TearDown(Exception? failure)
    {
        Services?.StopAll();
        failure = Hooks.TearDown(CauseOf(failure));
        // A teardown may have started a service.
        Services?.StopAll();
        return failure;
    }

    // The dependants of a service that has ended were only cancelled.
    private Exception? CauseOf(Exception? failure) =>
        failure is null or OperationCanceledException ? Services?.Failure ?? failure : failure;

    /// <summary>Does all that can refuse a run while nothing has run yet.</summary>
    private List<TaskRequest> Cleared(List<TaskRequest> requests, Stopping stop)
    {
        if (session.Options.Overrides.Count > 0)
            OverrideChecks.RequireKnown(
                session.Bundle,
                _requests.Select(request => request.Task),
                session.Options.Overrides.Select(one => one.Key)
            );
        Prerequisites.Require(session, requests, stop);
        var settled = requests.Select(request => ComputedValues.Settle(session, request, stop)).ToList();
        return settled.ConvertAll(request =>
            requests.Count > 1 || request.Task.Origin.Hooks.Count > 0
                ? Confirmations.AskAhead(session, request, stop)
                : request
        );
    }

    private void RunAll(List<Action<Stopping>> jobs, Stopping stop)
    {
        var options = session.Options;
        var onFailure = options.RunsEachMember ? OnFailure.StartNoMore : OnFailure.GoOn;
        if (options.FailFast)
            onFailure = OnFailure.EndOthers;

        if (options.KeepGoing)
            onFailure = OnFailure.GoOnAndList;
        if (options.RunsEachMember)
            SideBySide.Run(jobs, options.MemberThreads, onFailure, stop);
        else if (options.Parallel)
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
                Hooks.Enter(hooks, request.SeenFrom(group: null), stop);
            try
            {
                var services = TaskRunner.Run(this, request, stop)?.Services ?? [];
                lock (_namedServices)
                    _namedServices.AddRange(services);
            }
            catch (SnabException e) when (e is not TaskFailure && (session.Options.KeepGoing || request.IsUnderEach))
            {
                throw TaskFailure.Before(request.Name, e);
            }
        };
}
