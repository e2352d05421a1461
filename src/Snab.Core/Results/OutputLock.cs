using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Results;

/// <summary>Lets one run at a time work on a task's outputs, so that none keeps what another has half written.</summary>
internal sealed class OutputLock(string path, FileLock fileLock) : IDisposable
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(50);
    private const int RoundsBeforeTelling = 20;

    /// <summary>Null where there can be no locks.</summary>
    public static OutputLock? Take(string identity, Action checkStop, Action onLongWait)
    {
        if (UserCache.Root is not { } cache)
            return null;
        var path = Path.Join(cache, "turns", ContentHashes.KeyFor(identity));
        try
        {
            UserCache.CreatePrivateFolder(cache);
            UserCache.CreatePrivateFolder(Path.GetDirectoryName(path)!);
            // The run that was waited for removes the file.
            while (true)
            {
                File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete)
                    .Dispose();
                if (Await(path, checkStop, onLongWait) is { } fileLock)
                    return new OutputLock(path, fileLock);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        using (fileLock)
            _ = Workers.Catch(() => File.Delete(path));
    }

    // No signal ends the wait for a lock, so another thread does the waiting.
    private static FileLock? Await(string path, Action checkStop, Action onLongWait)
    {
        FileLock? fileLock = null;
        var waiter = Workers.Start(() => _ = Workers.Catch(() => fileLock = FileLock.Exclusive(path)));
        try
        {
            for (var rounds = 1; !waiter.Join(Round); rounds++)
            {
                checkStop();
                if (rounds == RoundsBeforeTelling)
                    onLongWait();
            }
            return fileLock;
        }
        catch
        {
            _ = Workers.Start(() =>
            {
                waiter.Join();
                fileLock?.Dispose();
            });
            throw;
        }
    }
}
