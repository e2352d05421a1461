using Snab.Core.Freshness;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Services;

/// <summary>The services that a run has started, in the order of their dependencies. Under watch they outlast each run.</summary>
internal sealed class RunningServices
{
    private readonly OrderedDictionary<string, (Service Service, string? Inputs)> _services = [];
    private readonly List<Service> _inUse = [];

    public bool AreAnyUp => Find(service => service.IsAlive).Count > 0;

    /// <summary>How often all services have been stopped.</summary>
    public int Stops { get; private set; }

    /// <summary>The first failure among the services of this run.</summary>
    public Exception? Failure =>
        Find(_inUse.Contains).Select(service => service.Failure).FirstOrDefault(failure => failure is not null);

    /// <summary>Starts the service, or under watch keeps the one that runs with the same inputs.</summary>
    /// <param name="inputs">A fingerprint, or null when no further run will follow.</param>
    public Service Use(TaskRun run, string? inputs, Func<Service> start)
    {
        var key = run.Identity.Key;
        (Service? Service, string? Inputs) old;
        lock (_services)
            old = _services.GetValueOrDefault(key);
        var service = old.Service is { Ended.IsCancellationRequested: false } ? old.Service : null;
        if (service is not null && old.Inputs != inputs)
        {
            List<string> files = [.. service.ChangesSinceUse];
            var cause = files.Count == 0 ? "its inputs" : Reason.FirstFew(files);
            run.Session.Host.Report(new Notice($"restarting \"{run.Label}\": {cause} changed"));
            service = null;
        }
        if (service is null)
            old.Service?.Stop();
        else
            run.Session.Log?.Add(run.Request, run.Label, TaskOutcome.UpToDate, start: null, failure: null);
        lock (_services)
        {
            _services[key] = (service ??= start(), inputs);
            _inUse.Add(service);
            service.ChangesSinceUse.Clear();
            return service;
        }
    }

    /// <summary>Under watch, stops the services that the file no longer leads to, and makes ready for the next run.</summary>
    public void EndRun(HashSet<string> wanted)
    {
        Stop(service => !wanted.Contains(service.Task.Name) && !_inUse.Contains(service));
        lock (_services)
            _inUse.Clear();
    }

    public void StartRun(Session session)
    {
        // A service that an edit has renamed must let go of its port before its successor starts.
        Stop(service => session.Bundle.Tasks.Named(service.Task.Name)?.Service is null);
        foreach (var service in Find(_ => true))
            service.ChangesSinceUse.UnionWith(session.Options.ChangedFiles);
    }

    public void StopAll()
    {
        // A deferred cmd may start one more.
        while (AreAnyUp)
            Stop(_ => true);
        Stops++;
    }

    private void Stop(Predicate<Service> isMeant)
    {
        foreach (var service in Find(isMeant).AsEnumerable().Reverse())
            service.Stop();
    }

    private List<Service> Find(Predicate<Service> isMeant)
    {
        lock (_services)
            return [.. _services.Values.Select(one => one.Service).Where(service => isMeant(service))];
    }
}
