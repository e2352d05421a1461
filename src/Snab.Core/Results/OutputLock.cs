using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Results;

/// <summary>Lets one run at a time work on a task, so that no run records outputs that another has half written.</summary>
internal sealed class OutputLock(string path, FileLock fileLock) : IDisposable
{
    private const int RoundMilliseconds = 20;
    private const int RoundsBeforeTelling = 50;

    /// <summary>Null where there can be no locks, and when a snab further up holds the lock and waits for this one.</summary>
    public static OutputLock? Take(string name, Action checkStop, Action onLongWait) =>
        Unless.Unavailable(() =>
        {
            if ((UserCache.Root ?? PrivateTemporaryFolder.Find()) is not { } root)
                return null;
            UserCache.CreateSection(Path.Join(root, "turns"));
            var path = Path.Join(root, "turns", UserCache.KeyFor(name));
            var note = OsText.Encode($"{Environment.ProcessId} {Environment.CurrentManagedThreadId} ");
            // No signal would end a wait inside the system, so this asks again and again.
            for (var rounds = 0; ; rounds++, Thread.Sleep(RoundMilliseconds))
            {
                if (FileLock.TryExclusive(path, note) is { } taken)
                    return new OutputLock(path, taken);
                if (IsHeldByAncestor(path))
                    return null;
                checkStop();
                if (rounds == RoundsBeforeTelling)
                    onLongWait();
            }
        });

    public void Dispose()
    {
        using (fileLock)
            _ = Workers.Catch(() => File.Delete(path));
    }

    // As when a task starts itself again inside a container's shell or a development environment.
    private static bool IsHeldByAncestor(string path) =>
        ProcessTree.IsUnder(OsText.Decode(FileBytes.Tail(path, int.MaxValue) ?? []).Split(' ')[0]);
}
