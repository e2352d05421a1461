using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Results;

/// <summary>Puts a result's files in place. All that can refuse it is checked when this is made, before anything is written.</summary>
internal sealed class Restoration
{
    private readonly ResultEntry _entry;
    private readonly OutputArea _area;
    private readonly Func<OutputOrigins?> _origins;
    private readonly Dictionary<string, int> _wanted;
    private readonly List<string> _paths;
    private readonly ulong[] _versions;
    private readonly List<TreeEntry> _obsolete = [];
    private readonly HashSet<string> _left = [];
    private readonly HashSet<string> _folders = [];

    /// <param name="origins">Those of the last success; null when there is none, or they are not known.</param>
    public Restoration(ResultEntry entry, OutputArea area, Func<OutputOrigins?> origins)
    {
        (_entry, _area, _origins) = (entry, area, origins);
        area.RequireWithin(entry.Items);
        (_paths, _wanted, _versions) = (
            entry.Items.ConvertAll(area.PathOf),
            new(entry.Items.Count),
            new ulong[entry.Items.Count]
        );
        foreach (var (index, path) in _paths.Index())
        {
            _wanted[path] = index;
            _folders.Add(entry.Items[index].Kind == EntryKind.Folder ? path : Path.GetDirectoryName(path)!);
        }
        var present = area.Tree.Entries();
        _obsolete.AddRange(present.Where(IsObsolete));
        foreach (var (item, path) in entry.Items.Zip(_paths))
        {
            if (item is { Origin: ItemOrigin.Found, Kind: not EntryKind.Folder } && !_left.Contains(path))
                throw new UnusableResult($"{item.Name} is missing, and the task did not write it");
        }
        RequireSafeWays(present);
    }

    /// <summary>After <see cref="Run"/>, where each output has come from.</summary>
    public OutputOrigins Origins =>
        new(
            _wanted
                .Where(item => !_left.Contains(item.Key))
                .ToDictionary(item => item.Key, item => _versions[item.Value]),
            _left
        );

    /// <summary>After <see cref="Run"/>, the paths that freshness is to watch: no folder, and no link that leads nowhere.</summary>
    public List<string> Files =>
        [
            .. ItemsOf(EntryKind.File).Select(file => file.Path),
            .. ItemsOf(EntryKind.Link).Select(link => link.Path).Where(path => FileStamp.Of(path) is not null),
        ];

    public void Run(Action checkStop)
    {
        for (var i = _obsolete.Count - 1; i >= 0; i--)
            Remove(_obsolete[i]);
        foreach (var folder in _folders)
            Directory.CreateDirectory(folder);
        Workers.ForEach(_paths.Count, index =>
        {
            if (_entry.Items[index].Kind == EntryKind.File && !_left.Contains(_paths[index]))
                _versions[index] = WriteFile(index, checkStop);
        });
        // Links come last, so that nothing is written through one, whichever names the file system takes for the same.
        foreach (var (item, path) in ItemsOf(EntryKind.Link).Where(link => !_left.Contains(link.Path)))
        {
            _area.RequireInside(Path.GetDirectoryName(path)!);
            Link(path, _area.TargetOf(item));
            _versions[_wanted[path]] = OutputOrigins.VersionOf(new(path, EntryKind.Link));
        }
        foreach (var (item, path) in ItemsOf(EntryKind.Folder).Reverse())
        {
            if (!ThisSystem.IsWindows)
                File.SetUnixFileMode(path, item.Mode);
        }
    }

    private static void Link(string path, string target)
    {
        // Windows has two kinds.
        if (Directory.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)))
            Directory.CreateSymbolicLink(path, target);
        else
            File.CreateSymbolicLink(path, target);
    }

    private static void Remove(TreeEntry output)
    {
        var isFolderToWindows = ThisSystem.IsWindows && output.Kind == EntryKind.Link && Directory.Exists(output.Path);
        if (output.Kind != EntryKind.Folder && !isFolderToWindows)
            File.Delete(output.Path);
        else if (isFolderToWindows || !Directory.EnumerateFileSystemEntries(output.Path).Any())
            Directory.Delete(output.Path);
    }

    private IEnumerable<(ResultItem Item, string Path)> ItemsOf(EntryKind kind)
    {
        for (var i = 0; i < _paths.Count; i++)
        {
            if (_entry.Items[i].Kind == kind)
                yield return (_entry.Items[i], _paths[i]);
        }
    }

    private bool IsObsolete(TreeEntry output)
    {
        UnusableResult Refusal(string why) => new($"{FileNames.From(_area.Root, output.Path)} {why}");

        if (output.Kind == EntryKind.Folder && _folders.Contains(output.Path))
            return false;
        if (!_wanted.TryGetValue(output.Path, out var index))
        {
            var known = _origins();
            if (known?.IsOwn(output) == true)
                return true;
            // It may be left from other inputs, and so must not stay, or be somebody's own, and so must not go.
            if (known is null || known.Found.Contains(output.Path) || known.Made.ContainsKey(output.Path))
                throw Refusal("is not part of it, and only the cmds know whether it may go");
            return false;
        }
        var item = _entry.Items[index];
        if (item is { Origin: ItemOrigin.Written, Kind: not EntryKind.Folder })
            return true;
        if (item.Origin != ItemOrigin.Found && _origins()?.IsOwn(output) == true)
            return true;
        if (!StoredItemComparer.IsAsStored(output, _entry, index, _area))
            throw Refusal("differs from it, and only the cmds know whether that may be replaced");
        _left.Add(output.Path);
        return false;
    }

    private void RequireSafeWays(List<TreeEntry> present)
    {
        HashSet<string> links =
        [
            .. present.Where(output => output.Kind == EntryKind.Link).Select(output => output.Path),
        ];
        HashSet<string> going = [.. _obsolete.Select(output => output.Path)];
        foreach (var folder in _folders.Union(going.Select(path => Path.GetDirectoryName(path)!)))
        {
            var way = Folders.Upward(folder).TakeWhile(step => step.Length > _area.Root.Length).ToList();
            var link = way.FindLast(links.Contains);
            if (
                link is not null
                && (!going.Contains(link) || going.Any(path => path != link && Folders.Contains(link, path)))
            )
                throw new UnusableResult($"the link {FileNames.From(_area.Root, link)} is in its way");
            _area.RequireInside(link is null ? folder : Path.GetDirectoryName(link)!);
        }
    }

    /// <summary>Returns the file's version.</summary>
    private ulong WriteFile(int index, Action checkStop)
    {
        var item = _entry.Items[index];
        checkStop();
        // A new file, so no link is followed, and a program that is running keeps its old one.
        using var file = File.OpenHandle(_paths[index], FileMode.CreateNew, FileAccess.Write);
        if (!ThisSystem.IsWindows && File.GetUnixFileMode(file) != item.Mode)
            File.SetUnixFileMode(file, item.Mode);
        long at = 0;
        try
        {
            _entry.CopyItem(index, bytes =>
            {
                checkStop();
                RandomAccess.Write(file, bytes, at);
                at += bytes.Length;
            });
        }
        catch
        {
            // A tool that goes by times, as make does, would take half a file for a new one.
            file.Dispose();
            File.Delete(_paths[index]);
            throw;
        }
        return OutputOrigins.VersionOf(file, at);
    }
}
