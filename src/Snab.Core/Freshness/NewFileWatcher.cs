using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>
/// Learns from Linux's inotify(7) what appears in the folders of a search, however briefly. A folder's time would not
/// tell a source from a compiler's temporary file.
/// </summary>
internal sealed class NewFileWatcher : ISearchObserver, IDisposable
{
    private const uint MovedInOrCreated = 0x80 | 0x100;
    private const uint IsFolder = 0x40000000;

    private readonly Inotify? _inotify = ThisSystem.IsLinux ? new() : null;
    private readonly Dictionary<int, string> _folders = [];

    public void LooksUp(string path) => Watch(Path.GetDirectoryName(path) ?? path);

    public void Lists(string folder, string namePattern) => Watch(folder);

    /// <summary>What has appeared since the search, or since this was last asked.</summary>
    public List<TreeEntry> Take()
    {
        List<TreeEntry> arrivals = [];
        foreach (var (watch, kinds, name) in _inotify?.Read() ?? [])
        {
            var kind = (kinds & IsFolder) == 0 ? EntryKind.File : EntryKind.Folder;
            if (name != "" && _folders.TryGetValue(watch, out var folder))
                arrivals.Add(new TreeEntry(Path.Join(folder, name), kind));
        }
        return arrivals;
    }

    public void Dispose() => _inotify?.Dispose();

    private void Watch(string folder)
    {
        if (_inotify?.Watch(folder, MovedInOrCreated) is int watch and >= 0)
            _folders.TryAdd(watch, folder);
    }
}
