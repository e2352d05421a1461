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

    public int SignalsSeen { get; private init; }

    public bool IsInterrupted => Signals.Count > SignalsSeen;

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
