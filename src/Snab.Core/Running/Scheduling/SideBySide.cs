using System.Runtime.ExceptionServices;
using Snab.Core.Processes;

namespace Snab.Core.Running.Scheduling;

internal enum OnFailure
{
    GoOn,

    /// <summary>The failure that is thrown lists the others.</summary>
    GoOnAndList,
    StartNoMore,
    EndOthers,
}

internal static class SideBySide
{
    /// <summary>Runs the jobs at once, waits for them all, and throws the first real failure.</summary>
    /// <param name="width">How many at most; 0 for all.</param>
    public static void Run(List<Action<Stopping>> jobs, int width, OnFailure onFailure, Stopping stop)
    {
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(
            onFailure == OnFailure.EndOthers ? stop.Abort : stop.Drain
        );
        var inner =
            onFailure == OnFailure.EndOthers ? stop with { Abort = failed.Token } : stop with { Drain = failed.Token };
        var failures = Workers.Run(jobs.Count, width == 0 ? jobs.Count : width, index =>
        {
            try
            {
                // Without a limit all start together, so none may be held back for being a moment late.
                jobs[index](width == 0 && onFailure == OnFailure.StartNoMore ? stop : inner);
            }
            catch when (onFailure is OnFailure.StartNoMore or OnFailure.EndOthers)
            {
                failed.Cancel();
                throw;
            }
        });
        if (failures.Count == 0)
            return;
        var first = failures.Find(failure => failure is not OperationCanceledException) ?? failures[0];
        if (onFailure == OnFailure.GoOnAndList && first is TaskFailure ofTask)
            first = ofTask.With(failures.OfType<TaskFailure>());
        ExceptionDispatchInfo.Throw(first);
    }
}
