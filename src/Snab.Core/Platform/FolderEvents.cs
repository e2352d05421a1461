namespace Snab.Core.Platform;

/// <summary>What inotify(7) tells of the entries of some folders, by their paths. Off Linux it tells nothing.</summary>
/// <param name="kinds">The kinds of event that are wanted.</param>
internal sealed class FolderEvents(uint kinds) : IDisposable
{
    private readonly Inotify? _inotify = ThisSystem.IsLinux ? new() : null;
    private readonly Dictionary<int, string> _folders = [];

    /// <summary>Some events were not seen, as when a limit of the system was reached.</summary>
    public bool HasGaps { get; private set; }

    public void Watch(string folder)
    {
        var watch = _inotify?.Watch(folder, kinds) ?? -1;
        HasGaps |= watch < 0 && Directory.Exists(folder);
        _folders[watch] = folder;
    }

    public void Wait(int milliseconds) => _inotify?.Wait(milliseconds);

    /// <summary>The events that are waiting.</summary>
    public IEnumerable<(string Path, uint Kinds)> Read()
    {
        foreach (var (watch, happened, name) in _inotify?.Read() ?? [])
        {
            HasGaps |= (happened & Inotify.Overflowed) != 0;
            if (name != "" && _folders.TryGetValue(watch, out var folder))
                yield return (Path.Join(folder, name), happened);
        }
    }

    public void Dispose() => _inotify?.Dispose();
}
