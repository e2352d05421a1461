using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Auditing;

/// <summary>The files that some cmds have read and written.</summary>
internal sealed class FileAccesses
{
    /// <summary>Without the files that were written first, since those come from the cmds themselves.</summary>
    public HashSet<string> Read { get; } = [];

    public HashSet<string> Written { get; } = [];

    public void Add(FileAccesses later)
    {
        Read.UnionWith(later.Read.Except(Written));
        Written.UnionWith(later.Written);
    }
}

/// <summary>Learns from Linux's inotify(7) which files under some folders are opened, by whichever process.</summary>
internal sealed class FileAccessLog : IDisposable
{
    private const uint Kinds = Inotify.Written | Inotify.ClosedUnwritten | Inotify.Created | Inotify.MovedIn;

    private readonly FolderEvents _events = new(Kinds);
    private readonly Thread _reader;
    private FileAccesses _accesses = new();
    private volatile bool _isClosed;

    public FileAccessLog(IEnumerable<string> roots)
    {
        foreach (var root in roots)
            Watch(root, isNew: false);
        // The system holds only some thousand events, so they are read while the cmds run.
        _reader = Workers.Start(() =>
        {
            while (!_isClosed)
            {
                _events.Wait(milliseconds: 50);
                lock (_events)
                    ReadEvents();
            }
        });
    }

    /// <summary>A limit of the system was reached, so some accesses were not seen.</summary>
    public bool HasGaps => _events.HasGaps;

    /// <summary>The accesses since this was last asked.</summary>
    public FileAccesses Take()
    {
        lock (_events)
        {
            ReadEvents();
            return Interlocked.Exchange(ref _accesses, new());
        }
    }

    public void Dispose()
    {
        _isClosed = true;
        _reader.Join();
        _events.Dispose();
    }

    private void ReadEvents()
    {
        foreach (var (path, kinds) in _events.Read())
        {
            var isRead = (kinds & Inotify.ClosedUnwritten) != 0;
            if ((kinds & Inotify.IsFolder) != 0)
            {
                if (!isRead)
                    Watch(path, isNew: true);
            }
            else if (!isRead)
                _accesses.Written.Add(path);
            else if (!_accesses.Written.Contains(path))
                _accesses.Read.Add(path);
        }
    }

    /// <param name="isNew">The cmds have made the folder, and may have filled it before the watch was set.</param>
    private void Watch(string folder, bool isNew)
    {
        if (PathPattern.IsRecordsFolder(Path.GetFileName(folder)))
            return;
        _events.Watch(folder);
        List<string> inner = [];
        FolderListing.Read(folder, (name, kind) =>
        {
            if (kind == EntryKind.Folder)
                inner.Add(Path.Join(folder, name));
            else if (isNew)
                _accesses.Written.Add(Path.Join(folder, name));
        });
        inner.ForEach(path => Watch(path, isNew));
    }
}
