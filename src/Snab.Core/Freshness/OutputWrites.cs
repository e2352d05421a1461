using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>Tells what a run's cmds have done to the outputs that were there before it.</summary>
internal sealed class OutputWrites : IDisposable
{
    private const uint Reads = Inotify.Accessed | Inotify.ClosedUnwritten;
    private const uint NewContent = Inotify.Changed | Inotify.MovedIn | Inotify.Created;

    private readonly Dictionary<string, (OutputFile File, FileStamp Stamp)> _before;
    private readonly FolderEvents? _events;
    private readonly Dictionary<string, uint> _firstEvents = [];
    private readonly HashSet<string> _written = [];

    /// <param name="isForResult">Events are worth their cost: only they tell <c>cp -p</c> from <c>chmod</c>, and <c>sed -i</c> from <c>cp</c>.</param>
    public OutputWrites(List<OutputFile> before, bool isForResult)
    {
        _before = before.ToDictionary(output => output.Path, output => (output, StampOf(output)));
        if (!isForResult || before.Count == 0)
            return;
        _events = new(Reads | NewContent | Inotify.Written);
        foreach (var folder in before.Select(output => Path.GetDirectoryName(output.Path)!).Distinct())
            _events.Watch(folder);
    }

    /// <summary>To be called when the cmds have ended, before snab itself reads an output.</summary>
    public void End()
    {
        foreach (var (path, kinds) in _events?.Read() ?? [])
        {
            _firstEvents.TryAdd(path, kinds);
            if ((kinds & Reads) == 0)
                _written.Add(path);
        }
    }

    public bool HasWritten(OutputFile output)
    {
        if (!_before.TryGetValue(output.Path, out var before) || before.File.Digest != output.Digest)
            return true;
        var stamp = StampOf(output);
        if (stamp with { Changed = before.Stamp.Changed, Owner = before.Stamp.Owner } != before.Stamp)
            return true;
        // At most the metadata differs. Where the events cannot tell why, a write is the likelier cause.
        return _written.Contains(output.Path) || (stamp != before.Stamp && _events?.HasGaps == true);
    }

    /// <summary>Whether the output may still hold something that somebody else put there.</summary>
    public bool IsAdopted(OutputFile output)
    {
        if (!_before.TryGetValue(output.Path, out var before) || before.File.MayBeRemoved)
            return false;
        // A compiler writes first and its linker reads later, while `sed -i` reads first.
        if (output.Kind != EntryKind.File || (_firstEvents.GetValueOrDefault(output.Path) & NewContent) == 0)
            return true;
        var (size, digest) = (before.Stamp.Size, before.File.Digest);
        // Then only an append has kept the old content.
        return size > 0
            && digest != output.Digest
            && Unless.Unavailable(() => FileDigests.OfStart(output.Path, size)) == digest;
    }

    public void Dispose() => _events?.Dispose();

    // A stamp follows links, so a link goes by its own time.
    private static FileStamp StampOf(OutputFile output) =>
        output.Kind == EntryKind.Link
            ? default(FileStamp) with
            {
                Modified = new FileInfo(output.Path).LastWriteTimeUtc.Ticks,
            }
            : FileStamp.Of(output.Path) ?? default;
}
