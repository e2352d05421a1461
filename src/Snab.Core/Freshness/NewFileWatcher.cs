using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>
/// Learns from Linux's inotify(7) what appears in the folders of a search, however briefly, and how often each file is
/// written. A folder's time would not tell a source from a compiler's temporary file.
/// </summary>
internal sealed class NewFileWatcher : ISearchObserver, IDisposable
{
    // Changes are watched only so that inotify does not join two writes in a row into one event.
    private const uint Kinds = Inotify.Created | Inotify.MovedIn | Inotify.MovedOut | Inotify.Written | Inotify.Changed;

    private readonly FolderEvents _events = new(Kinds);
    private readonly HashSet<string> _watched = [];

    public void LooksUp(string path) => Watch(Path.GetDirectoryName(path) ?? path);

    public void Lists(string folder, string namePattern) => Watch(folder);

    /// <summary>What has appeared since the search, and each file that has been written more than once.</summary>
    public (List<TreeEntry> Arrivals, List<string> Rewritten) Take()
    {
        var (arrivals, writes) = (new List<TreeEntry>(), new List<string>());
        foreach (var (path, kinds) in _events.Read())
        {
            var entry = new TreeEntry(path, (kinds & Inotify.IsFolder) == 0 ? EntryKind.File : EntryKind.Folder);
            if ((kinds & (Inotify.Created | Inotify.MovedIn)) != 0)
                arrivals.Add(entry);
            if ((kinds & (Inotify.Written | Inotify.MovedIn)) != 0)
                writes.Add(entry.Path);
            // A tool that saves by renaming has only borrowed the name.
            if ((kinds & Inotify.MovedOut) != 0 && entry.Kind == EntryKind.File)
                arrivals.RemoveAll(entry.Equals);
        }
        return (arrivals, [.. writes.CountBy(path => path).Where(file => file.Value > 1).Select(file => file.Key)]);
    }

    public void Dispose() => _events.Dispose();

    private void Watch(string folder)
    {
        if (_watched.Add(folder))
            _events.Watch(folder);
    }
}
