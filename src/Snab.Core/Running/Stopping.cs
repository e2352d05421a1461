using System.Collections.Concurrent;
using Snab.Core.Notation;
using Snab.Core.Processes;

namespace Snab.Core.Running;

/// <summary>The reasons for which a piece of a run may have to stop.</summary>
/// <param name="Abort">Ends running cmds.</param>
/// <param name="Drain">Lets running tasks finish, but starts no more.</param>
internal readonly record struct Stopping(CancellationToken Abort, CancellationToken Drain = default)
{
    /// <summary>
    /// Clean-up goes on after the signals that came before it, and after the first one in any case: sent to the whole
    /// group, that may end the cmd a moment before snab hears of it.
    /// </summary>
    public static Stopping ForCleanup => new() { SignalsSeen = Math.Max(Signals.Count, 1) };

    /// <summary>Set for the cmds of a service, and of the tasks that it calls.</summary>
    public IService? Service { get; init; }

    /// <summary>Makes the running task stop when a service ends. Null in a file without services.</summary>
    public Action<CancellationToken>? EndWith { get; private init; }

    /// <summary>Cancelled when another dependency of the same task has failed. That task will not need its services then.</summary>
    public CancellationToken SiblingFailed { get; init; }

    public int SignalsSeen { get; private init; }

    public bool IsInterrupted => Signals.Count > SignalsSeen;

    /// <summary>Services heed no signal, since they must end in order.</summary>
    public static Stopping ForService(IService? service, CancellationToken abort) =>
        new(abort) { Service = service, SignalsSeen = int.MaxValue };

    /// <summary>Waits for one of the events, and throws when the run is stopped first.</summary>
    public void Await(params CancellationToken[] events)
    {
        var signal = Signals.Count <= SignalsSeen && SignalsSeen > 0 ? default : Signals.Arrival;
        using var any = CancellationTokenSource.CreateLinkedTokenSource([.. events, Abort, signal]);
        any.Token.WaitHandle.WaitOne();
        ThrowIfStopped();
    }

    /// <summary>Does work that may come to depend on services.</summary>
    public void AsDependant(Action<Stopping> work)
    {
        using var lost = CancellationTokenSource.CreateLinkedTokenSource(Abort);
        ConcurrentBag<CancellationTokenRegistration> links = [];
        try
        {
            work(this with { Abort = lost.Token, EndWith = ended => links.Add(ended.Register(lost.Cancel)) });
        }
        finally
        {
            foreach (var link in links)
                link.Dispose();
        }
    }

    public void ThrowIfStopped()
    {
        if (IsInterrupted)
            throw Signals.Failure();
        Abort.ThrowIfCancellationRequested();
    }

    /// <summary>Does the work within a time limit, if there is one.</summary>
    public void Within(TimeSpan? limit, string what, Action<Stopping> work)
    {
        if (limit is not { } time)
        {
            work(this);
            return;
        }
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(Abort);
        timer.CancelAfter(time);
        try
        {
            work(this with { Abort = timer.Token });
        }
        catch (OperationCanceledException) when (timer.IsCancellationRequested && !Abort.IsCancellationRequested)
        {
            throw new SnabException(FailureKind.TimedOut, $"{what} timed out (timeout: {Duration.Format(time)})")
            {
                ExitCode = 124,
            };
        }
    }
}
