using System.Buffers;
using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Results;

/// <summary>Puts a result's files in place. All that can refuse the result is checked in the constructor, before anything is written.</summary>
internal sealed class Restoration
{
    private readonly ResultEntry _entry;
    private readonly OutputArea _area;
    private readonly TaskState? _last;
    private DateTime _time;
    private readonly List<OutputFile> _present;
    private readonly Dictionary<string, int> _wanted;
    private readonly List<string> _paths;
    private readonly List<OutputFile> _obsolete = [];
    private readonly HashSet<string> _left = [];
    private readonly HashSet<string> _folders = [];

    /// <param name="present">What is under <c>generates</c> now.</param>
    /// <param name="last">The task's last run.</param>
    public Restoration(ResultEntry entry, OutputArea area, List<OutputFile> present, TaskState? last)
    {
        (_entry, _area, _present, _last) = (entry, area, present, last);
        area.RequireWithin(entry.Items);
        (_paths, _wanted) = (entry.Items.ConvertAll(area.PathOf), new(entry.Items.Count));
        foreach (var (index, path) in _paths.Index())
        {
            _wanted[path] = index;
            _folders.Add(entry.Items[index].Kind == EntryKind.Folder ? path : Path.GetDirectoryName(path)!);
        }

        _obsolete.AddRange(present.Where(IsObsolete));
        foreach (var (item, path) in entry.Items.Zip(_paths))
        {
            if (item is { Author: ItemAuthor.Unknown, Kind: not EntryKind.Folder } && !_left.Contains(path))
                throw new UnusableResult($"{item.Name} is missing, and the task did not write it");
        }
        RequireSafeWays(present);
    }

    /// <summary>Returns all that is under <c>generates</c> afterwards.</summary>
    public List<OutputFile> Run(Action checkStop)
    {
        for (var i = _obsolete.Count - 1; i >= 0; i--)
            _obsolete[i].Remove();
        foreach (var folder in _folders)
            Directory.CreateDirectory(folder);
        _time = FileStamp.NowForFiles();
        Workers.ForEach(_paths.Count, index =>
        {
            if (_entry.Items[index].Kind == EntryKind.File && !_left.Contains(_paths[index]))
                WriteFile(index, checkStop);
        });
        // Links come last, so that nothing is written through one, whichever names the file system takes for the same.
        foreach (var (item, path) in ItemsOf(EntryKind.Link).Where(link => !_left.Contains(link.Path)))
        {
            _area.RequireInside(Path.GetDirectoryName(path)!);
            Link(path, _area.TargetOf(item));
        }
        foreach (var (item, path) in ItemsOf(EntryKind.Folder).Reverse())
        {
            if (!ThisSystem.IsWindows)
                File.SetUnixFileMode(path, item.ModeHere);
        }
        var outputs = _present.FindAll(output =>
            _left.Contains(output.Path) || (!_wanted.ContainsKey(output.Path) && Path.Exists(output.Path))
        );
        foreach (var (index, path) in _paths.Index().Where(item => !_left.Contains(item.Item)))
            outputs.Add(new OutputFile(path, _entry.Items[index].Kind, _entry.Items[index].Digest, IsMade: true));
        outputs.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return outputs;
    }

    private static void Link(string path, string target)
    {
        // Windows has two kinds.
        if (Directory.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)))
            Directory.CreateSymbolicLink(path, target);
        else
            File.CreateSymbolicLink(path, target);
    }

    private IEnumerable<(ResultItem Item, string Path)> ItemsOf(EntryKind kind) =>
        _entry.Items.Zip(_paths).Where(pair => pair.First.Kind == kind);

    private bool IsObsolete(OutputFile output)
    {
        UnusableResult Refusal(string why) => new($"{FileNames.From(_area.Root, output.Path)} {why}");

        if (output.Kind == EntryKind.Folder && _folders.Contains(output.Path))
            return false;
        if (!_wanted.TryGetValue(output.Path, out var index))
        {
            if (output.MayBeRemoved)
                return true;
            var parent = Path.GetDirectoryName(output.Path)!;
            if (_wanted.ContainsKey(parent) && !_folders.Contains(parent))
                throw Refusal("is in the way of one of its files");
            // The file may be left from other inputs, and so must not stay, or be somebody's own, and so must not go.
            if (_last?.Fingerprint is null || _last.Outputs.ContainsKey(output.Path))
                throw Refusal("is not part of it, and only the cmds know whether it may go");
            return false;
        }
        var item = _entry.Items[index];
        if (item is { Author: ItemAuthor.ThisRun, Kind: not EntryKind.Folder } && !output.IsAdopted)
            return true;
        if (item.Author != ItemAuthor.Unknown && output.MayBeRemoved)
            return true;
        if (!IsAsStored(output, index))
            throw Refusal("differs from it, and may hold somebody's work. If a build has left it, remove it");
        _left.Add(output.Path);
        return false;
    }

    private bool IsAsStored(OutputFile output, int index)
    {
        var item = _entry.Items[index];
        if (output.Kind != item.Kind)
            return false;
        if (item.Kind == EntryKind.Link)
            return Links.TargetOf(output.Path) == _area.TargetOf(item);
        if (FileStamp.Of(output.Path)?.Size != item.Size)
            return false;
        if (!ThisSystem.IsWindows && (File.GetUnixFileMode(output.Path) ^ item.Mode).HasFlag(UnixFileMode.UserExecute))
            return false;
        if (item.Size == 0)
            return true;
        using var file = new FileStream(FileContent.Open(output.Path), FileAccess.Read, 0);
        var isSame = true;
        _entry.CopyItem(index, stored =>
        {
            var present = ArrayPool<byte>.Shared.Rent(stored.Length);
            var count = file.ReadAtLeast(present.AsSpan(0, stored.Length), stored.Length, throwOnEndOfStream: false);
            isSame &= stored.SequenceEqual(present.AsSpan(0, count));
            ArrayPool<byte>.Shared.Return(present);
        });
        return isSame;
    }

    private void RequireSafeWays(List<OutputFile> present)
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

    private void WriteFile(int index, Action checkStop)
    {
        var item = _entry.Items[index];
        checkStop();
        // A new file, so no link is followed, and a program that is running keeps its old one.
        using var file = File.OpenHandle(_paths[index], FileMode.CreateNew, FileAccess.Write);
        if (!ThisSystem.IsWindows && item is not { FollowsUmask: true, Mode: ResultItem.Plain })
            File.SetUnixFileMode(file, item.ModeHere);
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
        // With one time for all, make finds no restored file older than one that it was made from.
        File.SetLastWriteTimeUtc(file, _time);
    }
}
