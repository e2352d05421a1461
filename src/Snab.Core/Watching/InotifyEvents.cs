using System.Diagnostics;
using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Core.Watching;

/// <summary>Linux's inotify(7). .NET's watcher would take one of the user's few instances for each folder.</summary>
internal sealed unsafe class InotifyEvents : IFolderEvents
{
    private const uint Changed = 0x2 | 0x4;
    private const uint CameOrWent = 0x40 | 0x80 | 0x100 | 0x200;

    private const uint OnlyFolder = 0x1000000;
    private const int NoSpace = 28;
    private const int MaxReads = 100;

    private readonly Inotify _inotify = new();
    private Dictionary<int, Interest> _watched = [];
    private Dictionary<int, Interest> _named = [];

    public void WatchName(string folder, string name) => InterestIn(folder)?.Names.Add(name);

    public void WatchListing(string folder, string namePattern) => InterestIn(folder)?.Patterns.Add(namePattern);

    public void EndRound()
    {
        foreach (var watch in _watched.Keys.Where(watch => !_named.ContainsKey(watch)))
            _inotify.Unwatch(watch);
        (_watched, _named) = (_named, []);
    }

    public bool Wait(TimeSpan timeout, CancellationToken cancellation)
    {
        using var cancelled = new Processes.OutputPipe();
        using var registration = cancellation.Register(cancelled.CloseWriteEnd);
        var entries = stackalloc PollEntry[2];
        var isEndless = timeout == Timeout.InfiniteTimeSpan;
        for (var started = Stopwatch.GetTimestamp(); ; )
        {
            var left = isEndless
                ? -1
                : (int)Math.Max(0, (timeout - Stopwatch.GetElapsedTime(started)).TotalMilliseconds);
            entries[0] = new PollEntry(_inotify.Descriptor, Libc.Readable);
            entries[1] = new PollEntry(cancelled.ReadEnd, Libc.Readable);
            var ready = Libc.poll(entries, 2, left);
            cancellation.ThrowIfCancellationRequested();
            if (ready > 0 && _inotify.Read(MaxReads).Exists(Matters))
                return true;
            if (ready == 0 || left == 0)
                return false;
        }
    }

    public void Dispose() => _inotify.Dispose();

    // The same folder gets the same number by whatever path it is named, and a new folder a new one.
    private Interest? InterestIn(string folder)
    {
        if (_inotify.Descriptor < 0)
            throw new IOException("the limit on watching programs is reached");
        var watch = _inotify.Watch(folder, Changed | CameOrWent | OnlyFolder);
        if (watch < 0)
            return Libc.Errno == NoSpace ? throw new IOException("the limit on watched folders is reached") : null;
        if (!_named.TryGetValue(watch, out var interest))
            _named[watch] = interest = new Interest();
        return interest;
    }

    private bool Matters(InotifyEvent happened)
    {
        var (watch, kinds, name) = happened;
        if (!_watched.TryGetValue(watch, out var interest))
            return (kinds & Inotify.Overflowed) != 0;
        if (interest.Names.Contains(name))
            return true;
        // What comes or goes may be a folder or a link with sources behind it.
        var cameOrWent = (kinds & CameOrWent) != 0;
        return interest.Patterns.Any(pattern => cameOrWent || Glob.Matches(pattern, name));
    }

    private sealed class Interest
    {
        public HashSet<string> Names { get; } = [];

        public HashSet<string> Patterns { get; } = [];
    }
}
