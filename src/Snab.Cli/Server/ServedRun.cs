using Snab.Core.Running.Executing;
using Snab.Core.Running.Preparing;

namespace Snab.Cli.Server;

/// <summary>A run for a client. It has a thread of its own, so that the server goes on listening.</summary>
internal static class ServedRun
{
    /// <summary>Ends after all clean-up, with the failure or with null.</summary>
    public static Task<Exception?> Start(Session session, List<TaskRequest> requests, CancellationToken cancellation)
    {
        var outcome = new TaskCompletionSource<Exception?>(TaskCreationOptions.RunContinuationsAsynchronously);
        Workers.Start(() => outcome.SetResult(Workers.Catch(() => new Engine(session).Run(requests, cancellation))));
        return outcome.Task;
    }
}
