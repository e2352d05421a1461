using Snab.Core.Running.Binding;
using Snab.Core.Running.Scheduling;

namespace Snab.Core.Running.Services;

/// <summary>A service whose dependencies are built. It starts when the first task needs it, which may be never.</summary>
/// <param name="needs">The services that it depends on.</param>
internal sealed class PlannedService(IReadOnlyList<PlannedService> needs, RunningServices running, Func<Service> start)
{
    private readonly Lock _starting = new();
    private (Service Service, int Stops)? _started;

    /// <summary>With all that it needs.</summary>
    public IEnumerable<Service> All => needs.SelectMany(need => need.All).Append(Started());

    /// <summary>A service, or a task without cmds, hands the services among its dependencies on to its dependants.</summary>
    public static bool AreHandedOnBy(TaskDefinition task) => task.Service is not null || task.Steps.Count == 0;

    /// <summary>False when the task that wants the call's services may turn out to be up to date.</summary>
    public static bool AreCertain(TaskRequest request) =>
        request is not { IsDependency: true, Caller: { } caller }
        || (AreHandedOnBy(caller.Task) ? AreCertain(caller) : caller.Task.Freshness is { Sources: [], Status: [] });

    /// <summary>Returns when all are ready. From then on, the end of one stops the task that asked.</summary>
    public static void StartAll(IReadOnlyList<PlannedService> services, Stopping stop)
    {
        if (services.Count > 0)
            SideBySide.Run(
                [.. services.Select(service => (Action<Stopping>)service.Start)],
                width: 0,
                OnFailure.EndOthers,
                stop
            );
    }

    private void Start(Stopping stop)
    {
        StartAll(needs, stop);
        stop.ThrowIfStopped();
        var service = Started();
        foreach (var need in needs)
            service.EndOnFailureOf(need.Started());
        service.AwaitReady(stop);
        stop.EndWith?.Invoke(service.Ended);
    }

    // All services stop before the teardown, which may then need one again.
    private Service Started()
    {
        lock (_starting)
        {
            if (_started is not var (service, stops) || (stops != running.Stops && !service.HasFailedToStart))
                _started = (start(), running.Stops);
            return _started.Value.Service;
        }
    }
}
