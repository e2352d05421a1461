using System.Runtime.ExceptionServices;
using Snab.Core.Checking;
using Snab.Core.Processes;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Scheduling;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Running.Executing;

/// <summary>Runs the tasks that the user named, between the setup and teardown of their files.</summary>
internal sealed class Engine(Session session)
{
    public Session Session => session;

    /// <summary>Hears of each task that has ended without a failure.</summary>
    public Action<ReachedTask>? OnFinished { get; init; }

    public SharedRuns<ReachedTask> SharedRuns { get; } = new();

    /// <summary>Null without <c>--since</c>.</summary>
    public ChangeFilter? Changes { get; } = ChangeFilter.For(session);

    public OutputOwners Owners { get; } = new();

    public EnteredHooks Hooks => field ?? Interlocked.CompareExchange(ref field, new(this), null) ?? field;

    public void Run(IReadOnlyList<TaskRequest> requests, CancellationToken cancellation = default)
    {
        var stop = new Stopping(cancellation);
        var failure = Workers.Catch(() =>
            RunAll(Cleared([.. requests.Where(request => !IsSpared(request))], stop).ConvertAll(Job), stop)
        );
        failure = Hooks.TearDown(failure);
        if (session.Options.Dry)
            session.BorrowedFolders.RemoveEmpty();
        if (!session.IsWatched)
            session.Output.CloseJobs(ends: stop.IsInterrupted || cancellation.IsCancellationRequested);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        stop.ThrowIfStopped();
    }

    /// <summary>Whether <c>--since</c> leaves the call out.</summary>
    public bool IsSpared(TaskRequest request)
    {
        if (Changes?.Spares(request) != true)
            return false;
        session.Log?.Add(request, request.Name, TaskOutcome.Skipped, start: null, failure: null);
        return true;
    }

    /// <summary>Does all that can refuse a run while nothing has run yet.</summary>
    private List<TaskRequest> Cleared(List<TaskRequest> requests, Stopping stop)
    {
        if (session.Options.Overrides.Count > 0)
            OverrideChecks.RequireKnown(session.Bundle, session.Options.Overrides.Select(one => one.Key));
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
                TaskRunner.Run(this, request, stop);
            }
            catch (SnabException e) when (e is not TaskFailure && (session.Options.KeepGoing || request.IsUnderEach))
            {
                throw TaskFailure.Before(request.Name, e);
            }
        };
}
