using Snab.Core.Platform;

namespace Snab.Core.Watching;

/// <summary>.NET's watchers, on systems other than Linux, where one can watch a whole tree cheaply.</summary>
internal sealed class PortableEvents : IFolderEvents
{
    private readonly ManualResetEventSlim _stirred = new();
    private readonly List<string> _trees = [];
    private readonly Dictionary<string, HashSet<string>> _names = [];
    private List<FileSystemWatcher> _watchers = [];
    private List<FileSystemWatcher> _next = [];

    public void WatchName(string folder, string name)
    {
        if (IsInTree(folder))
            return;
        if (!_names.TryGetValue(folder, out var names))
        {
            _names[folder] = names = new(StringComparer.OrdinalIgnoreCase);
            Watch(folder, names);
        }
        lock (names)
            names.Add(name);
    }

    public void WatchListing(string folder, string namePattern)
    {
        var real = Links.Resolve(folder);
        if (IsInTree(real))
            return;
        _trees.Add(real);
        Watch(real, names: null);
    }

    public void EndRound()
    {
        _watchers.ForEach(watcher => watcher.Dispose());
        (_watchers, _next) = (_next, []);
        _trees.Clear();
        _names.Clear();
    }

    public bool Wait(TimeSpan timeout, CancellationToken cancellation)
    {
        if (!_stirred.Wait(timeout, cancellation))
            return false;
        _stirred.Reset();
        return true;
    }

    public void Dispose() => _watchers.Concat(_next).ToList().ForEach(watcher => watcher.Dispose());

    private bool IsInTree(string folder) => _trees.Exists(tree => Folders.Contains(tree, folder));

    /// <param name="names">Null for the whole tree.</param>
    private void Watch(string folder, HashSet<string>? names)
    {
        void Notice(object sender, FileSystemEventArgs change)
        {
            if (IsWanted(change.Name, names) || IsWanted((change as RenamedEventArgs)?.OldName, names))
                _stirred.Set();
        }

        try
        {
            var watcher = new FileSystemWatcher(folder)
            {
                IncludeSubdirectories = names is null,
                NotifyFilter =
                    NotifyFilters.FileName | NotifyFilters.DirectoryName | NotifyFilters.LastWrite | NotifyFilters.Size,
            };
            _next.Add(watcher);
            watcher.Changed += Notice;
            watcher.Created += Notice;
            watcher.Deleted += Notice;
            watcher.Renamed += Notice;
            watcher.Error += (_, _) => _stirred.Set();
            watcher.EnableRaisingEvents = true;
        }
        catch (Exception e) when (e is ArgumentException or FileNotFoundException or UnauthorizedAccessException)
        {
            // The folder above it tells when it is there.
        }
    }

    private static bool IsWanted(string? name, HashSet<string>? names)
    {
        if (name is null || names is null)
            return name is not null && !WatchedFiles.IsRecord(name);
        lock (names)
            return names.Contains(name);
    }
}
