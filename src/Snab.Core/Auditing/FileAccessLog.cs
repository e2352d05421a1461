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

/// <summary>Learns from Linux's inotify(7) which files under a folder are opened, by whichever process.</summary>
internal sealed class FileAccessLog : IDisposable
{
    private const uint Kinds = Inotify.Written | Inotify.ClosedUnwritten | Inotify.Created | Inotify.MovedIn;

    private readonly Inotify _inotify = new();
    private readonly Dictionary<int, string> _folders = [];
    private readonly Thread _reader;
    private FileAccesses _accesses = new();
    private volatile bool _isClosed;

    public FileAccessLog(string root)
    {
        Watch(root, isNew: false);
        // The system holds only some thousand events, so they are read while the cmds run.
        _reader = Workers.Start(() =>
        {
            while (!_isClosed)
            {
                _inotify.Wait(milliseconds: 50);
                lock (_folders)
                    ReadEvents();
            }
        });
    }

    /// <summary>A limit of the system was reached, so some accesses were not seen.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>The accesses since this was last asked.</summary>
    public FileAccesses Take()
    {
        lock (_folders)
        {
            ReadEvents();
            return Interlocked.Exchange(ref _accesses, new());
        }
    }

    public void Dispose()
    {
        _isClosed = true;
        _reader.Join();
        _inotify.Dispose();
    }

    private void ReadEvents()
    {
        foreach (var (watch, kinds, name) in _inotify.Read())
        {
            HasGaps |= (kinds & Inotify.Overflowed) != 0;
            if (name == "" || !_folders.TryGetValue(watch, out var folder))
                continue;
            var (path, isRead) = (Path.Join(folder, name), (kinds & Inotify.ClosedUnwritten) != 0);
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
        var watch = _inotify.Watch(folder, Kinds);
        HasGaps |= watch < 0 && Directory.Exists(folder);
        _folders[watch] = folder;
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
