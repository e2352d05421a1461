using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Core.Watching;

/// <summary>
/// Sleeps until the file system reports something, then finds out what really changed. It watches exactly the places
/// where its last search for the files looked.
/// </summary>
internal sealed class ChangeWatcher : ISearchObserver, IDisposable
{
    private const int MaxSettlingRounds = 20;

    private readonly WatchedFiles _files;
    private readonly IFolderEvents _events = ThisSystem.IsLinux ? new InotifyEvents() : new PortableEvents();
    private readonly HashSet<(string Folder, string Name)> _steps = [];
    private Dictionary<string, FileVersion> _snapshot;
    private long _runEnded = long.MaxValue;

    public ChangeWatcher(WatchedFiles files)
    {
        _files = files;
        try
        {
            _snapshot = Snapshot();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>From now on a file's new time is a change by itself. Until now it may have been the run's own doing.</summary>
    public void NoteEndOfRun() => Volatile.Write(ref _runEnded, FileStamp.Now);

    /// <summary>Returns the files that changed, once nothing has happened for <paramref name="quiet"/>.</summary>
    public List<string> WaitForChange(TimeSpan quiet, CancellationToken cancellation)
    {
        while (true)
        {
            var isStirring = _events.Wait(Timeout.InfiniteTimeSpan, cancellation);
            for (var round = 0; isStirring && round < MaxSettlingRounds; round++)
            {
                cancellation.WaitHandle.WaitOne(quiet);
                isStirring = _events.Wait(TimeSpan.Zero, cancellation);
            }
            var before = _snapshot;
            _snapshot = Snapshot();
            List<string> changed = [.. before.Keys.Union(_snapshot.Keys).Where(path => HasChanged(path, before))];
            if (changed.Count > 0)
                return [.. changed.Order(StringComparer.Ordinal)];
        }
    }

    public void Dispose() => _events.Dispose();

    // Any folder or link on the way may be replaced, and a file is best watched through its folder too.
    void ISearchObserver.LooksUp(string path) => Links.Resolve(path, (folder, name) =>
        {
            if (_steps.Add((folder, name)))
                WithHint(() => _events.WatchName(folder, name));
        });

    void ISearchObserver.Lists(string folder, string namePattern) =>
        WithHint(() => _events.WatchListing(folder, namePattern));

    private static void WithHint(Action watch)
    {
        try
        {
            watch();
        }
        catch (IOException e)
        {
            throw new Refusal(
                $"cannot watch for changes: {e.Message}",
                "raise the limits under fs.inotify with sysctl, or narrow 'sources'"
            );
        }
    }

    private Dictionary<string, FileVersion> Snapshot()
    {
        _steps.Clear();
        var snapshot = _files.Snapshot(this);
        _events.EndRound();
        return snapshot;
    }

    private bool HasChanged(string path, Dictionary<string, FileVersion> before)
    {
        if (!before.TryGetValue(path, out var old) || !_snapshot.TryGetValue(path, out var now))
            return true;
        if (old.Content != now.Content)
            return true;
        return old.Modified != now.Modified && TouchedAt(path) > Volatile.Read(ref _runEnded);
    }

    private static long TouchedAt(string path)
    {
        var stamp = FileStamp.Of(path) ?? default;
        return stamp.Changed != 0 ? stamp.Changed : stamp.Modified;
    }
}
