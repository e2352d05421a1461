using Snab.Core.Diagnostics;
using Snab.Core.Freshness;
using Snab.Core.Storage;

namespace Snab.Core.Watching;

/// <summary>Sleeps until the file system reports something, then finds out what really changed.</summary>
internal sealed class ChangeWatcher : IDisposable
{
    // Each watcher takes one of the user's few inotify instances.
    private const int MaxWatchers = 16;
    private const int MaxSettlingRounds = 20;

    private readonly WatchedFiles _files;
    private readonly List<PathPattern> _patterns;
    private readonly List<FileSystemWatcher> _watchers = [];
    private readonly ManualResetEventSlim _stirred = new();
    private Dictionary<string, UInt128> _snapshot;

    public ChangeWatcher(WatchedFiles files)
    {
        (_files, _patterns) = (files, [.. files.Patterns]);
        try
        {
            foreach (var (folder, isDeep) in FoldersToWatch())
                _watchers.Add(Watch(folder, isDeep));
        }
        catch (IOException e)
        {
            Dispose();
            throw new SnabException(
                FailureKind.Other,
                $"cannot watch for changes: {e.Message}",
                mend: "raise the limits under fs.inotify with sysctl, or narrow 'sources'"
            );
        }
        _snapshot = files.Snapshot();
    }

    /// <summary>Returns the files that changed, once nothing has happened for <paramref name="quiet"/>.</summary>
    public List<string> WaitForChange(TimeSpan quiet, CancellationToken cancellation)
    {
        while (true)
        {
            _stirred.Wait(cancellation);
            for (var round = 0; round < MaxSettlingRounds && _stirred.IsSet; round++)
            {
                _stirred.Reset();
                cancellation.WaitHandle.WaitOne(quiet);
            }
            cancellation.ThrowIfCancellationRequested();
            var (before, now) = (_snapshot, _snapshot = _files.Snapshot());
            List<string> changed =
            [
                .. now.Except(before)
                    .Concat(before.Except(now))
                    .Select(entry => entry.Key)
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ];
            if (changed.Count > 0)
                return changed;
        }
    }

    public void Dispose() => _watchers.ForEach(watcher => watcher.Dispose());

    private List<(string Folder, bool IsDeep)> FoldersToWatch()
    {
        // A plain file is watched through its folder, which also sees an editor's save by rename.
        var wanted = _patterns
            .Select(pattern =>
                (
                    Folder: pattern.Parts.Length == 0
                        ? Path.GetDirectoryName(pattern.Root) ?? pattern.Root
                        : pattern.Root,
                    IsDeep: pattern.Parts is [_, _, ..] or ["**"]
                )
            )
            .Select(one =>
                Directory.Exists(one.Folder)
                    ? one
                    : (Folder: Folders.Upward(one.Folder).First(Directory.Exists), IsDeep: true)
            )
            .Distinct()
            .ToList();
        var needed = wanted.FindAll(one =>
            !wanted.Exists(other => other != one && other.IsDeep && Folders.Contains(other.Folder, one.Folder))
        );
        return needed.Count <= MaxWatchers
            ? needed
            :
            [
                (
                    Folders
                        .Upward(needed[0].Folder)
                        .First(up => needed.TrueForAll(one => Folders.Contains(up, one.Folder))),
                    true
                ),
            ];
    }

    private FileSystemWatcher Watch(string folder, bool isDeep)
    {
        var watcher = new FileSystemWatcher(folder)
        {
            IncludeSubdirectories = isDeep,
            NotifyFilter =
                NotifyFilters.FileName | NotifyFilters.DirectoryName | NotifyFilters.LastWrite | NotifyFilters.Size,
        };
        watcher.Changed += Notice;
        watcher.Created += Notice;
        watcher.Deleted += Notice;
        watcher.Renamed += Notice;
        watcher.Error += (_, _) => _stirred.Set();
        watcher.EnableRaisingEvents = true;
        return watcher;
    }

    private void Notice(object sender, FileSystemEventArgs change)
    {
        // A folder that comes or goes may bring or take sources with it.
        var mayBeFolder =
            change.ChangeType != WatcherChangeTypes.Changed
            && !change.FullPath.Contains("/.git/", StringComparison.Ordinal);
        if (mayBeFolder || _patterns.Exists(pattern => pattern.Matches(change.FullPath)))
            _stirred.Set();
    }
}
