using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Snab.Core.Checking;
using Snab.Core.Processes;
using Snab.Core.Running.Binding;

namespace Snab.Core.Running.Scheduling;

/// <summary>Lets calls with the same key share one run and its outcome, and notices calls that would never end.</summary>
internal sealed class SharedRuns<T>
    where T : class
{
    private const int MaxRecursions = 1000;

    private readonly Dictionary<string, Run> _runs = [];
    private readonly List<(TaskRequest Waiter, TaskRequest Owner)> _waits = [];
    private readonly Dictionary<string, int> _recursions = [];
    private readonly HashSet<string> _succeeded = [];

    /// <summary>A task may call itself until something outside stops it, but dependencies alone never stop.</summary>
    public void RefuseEndlessRecursion(TaskRequest request)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new SnabException(
                FailureKind.Cycle,
                $"calls nest too deeply at '{request.Task.Name}'",
                request.Task.Span,
                "shorten the chain of tasks that leads here"
            );
        var onlyDependencies = request.IsDependency;
        foreach (var caller in request.Callers)
        {
            if (caller.Task.Name == request.Task.Name)
            {
                lock (_recursions)
                {
                    var count = _recursions[request.Task.Name] = _recursions.GetValueOrDefault(request.Task.Name) + 1;
                    if (count > MaxRecursions || (onlyDependencies && caller.ValuesKey == request.ValuesKey))
                        throw Cycle(PathFrom(caller, request), request);
                }
                return;
            }
            onlyDependencies &= caller.IsDependency;
        }
    }

    /// <summary>Does the work, or waits for the call that came first and shares its result or its failure.</summary>
    public T RunOnce(string key, TaskRequest request, Stopping stop, Func<T> work)
    {
        while (true)
        {
            Run? run;
            lock (_runs)
            {
                if (!_runs.TryGetValue(key, out run))
                    _runs[key] = run = new Run(request);
            }
            var isOwner = ReferenceEquals(run.Owner, request);
            if (isOwner)
                Finish(key, run, Workers.Catch(() => run.Result = work()));
            else
                Await(run, request, stop);
            // A run that its owner gave up says nothing about the task, so the next in line takes over.
            if (!isOwner && run.Failure is OperationCanceledException)
                continue;
            if (run.Failure is not null)
                ExceptionDispatchInfo.Throw(run.Failure);
            return run.Result!;
        }
    }

    /// <summary>Whether a call is sure to find its work done. Only a task without values is told by its name alone.</summary>
    public bool HasSucceeded(TaskRequest request)
    {
        lock (_runs)
            return IsPlain(request) && _succeeded.Contains(request.Name);
    }

    /// <summary>Lets the next call with this key do the work again.</summary>
    public void Forget(string key)
    {
        lock (_runs)
        {
            if (_runs.Remove(key, out var run))
                _succeeded.Remove(run.Owner.Name);
        }
    }

    private static bool IsPlain(TaskRequest request) =>
        request is { Variables: [], Task: { Service: null, Flags: [], Args: [] } };

    private void Finish(string key, Run run, Exception? failure)
    {
        lock (_runs)
        {
            run.Failure = failure;
            if (failure is OperationCanceledException)
                _runs.Remove(key);
            else if (failure is null && IsPlain(run.Owner))
                _succeeded.Add(run.Owner.Name);
            run.Done.Set();
        }
    }

    private void Await(Run run, TaskRequest waiter, Stopping stop)
    {
        lock (_runs)
        {
            if (run.Done.IsSet)
                return;
            if (WaitPath(run.Owner, waiter) is { } path)
                throw Cycle([.. path, run.Owner.Task.Name], waiter);
            _waits.Add((waiter, run.Owner));
        }
        try
        {
            run.Done.Wait(stop.Abort);
        }
        finally
        {
            lock (_runs)
                _waits.RemoveAll(wait => ReferenceEquals(wait.Waiter, waiter));
        }
    }

    /// <summary>The tasks through which <paramref name="owner"/> is itself waiting for <paramref name="waiter"/>, if it is.</summary>
    private List<string>? WaitPath(TaskRequest owner, TaskRequest waiter)
    {
        // Each call that the waiter holds up, with the next call on its way to the waiter.
        Dictionary<TaskRequest, TaskRequest?> heldUp = new(ReferenceEqualityComparer.Instance) { [waiter] = null };
        var waitersOf = _waits.ToLookup(
            wait => (object)wait.Owner,
            wait => wait.Waiter,
            ReferenceEqualityComparer.Instance
        );
        for (Queue<TaskRequest> next = new([waiter]); next.TryDequeue(out var call); )
        {
            foreach (var blocked in waitersOf[call].Append(call.Caller))
            {
                if (blocked is not null && heldUp.TryAdd(blocked, call))
                    next.Enqueue(blocked);
            }
        }
        if (!heldUp.ContainsKey(owner))
            return null;
        List<string> names = [];
        // A waiting call has the name of the run that it waits for, and is named once.
        for (var call = owner; heldUp[call] is { } inner; call = inner)
            names.AddRange(ReferenceEquals(inner.Caller, call) ? [call.Task.Name] : []);
        return names;
    }

    private static List<string> PathFrom(TaskRequest caller, TaskRequest callee) =>
        [
            caller.Task.Name,
            .. callee
                .Callers.TakeWhile(other => !ReferenceEquals(other, caller))
                .Reverse()
                .Append(callee)
                .Select(request => request.Task.Name),
        ];

    private static SnabException Cycle(List<string> names, TaskRequest at) =>
        new(FailureKind.Cycle, [UsageChecks.Cycle(names, at.Task.Span)]);

    private sealed record Run(TaskRequest Owner)
    {
        public T? Result { get; set; }

        public ManualResetEventSlim Done { get; } = new();

        public Exception? Failure { get; set; }
    }
}
