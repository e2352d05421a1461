using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>Tells what a run's cmds have done to the outputs that were there before it.</summary>
internal sealed class OutputWrites : IDisposable
{
    private const uint Writes = Inotify.Written | Inotify.MovedIn | Inotify.Created;

    private readonly Dictionary<string, (OutputFile File, FileStamp Stamp)> _before;
    private readonly FolderEvents? _events;
    private readonly HashSet<string> _read = [];
    private readonly HashSet<string> _written = [];

    /// <param name="isForResult">Events are worth their cost: only they tell <c>cp -p</c> from <c>chmod</c>, and <c>sed -i</c> from <c>cp</c>.</param>
    public OutputWrites(List<OutputFile> before, bool isForResult)
    {
        _before = before.ToDictionary(output => output.Path, output => (output, StampOf(output)));
        if (!isForResult || before.Count == 0)
            return;
        _events = new(Writes | Inotify.ClosedUnwritten);
        foreach (var folder in before.Select(output => Path.GetDirectoryName(output.Path)!).Distinct())
            _events.Watch(folder);
    }

    /// <summary>To be called when the cmds have ended, before snab itself reads an output.</summary>
    public void End()
    {
        foreach (var (path, kinds) in _events?.Read() ?? [])
            ((kinds & Writes) == 0 ? _read : _written).Add(path);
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
        var mayBeWrittenAnew = _written.Contains(output.Path) && !_read.Contains(output.Path) && !_events!.HasGaps;
        if (output.Kind != EntryKind.File || !mayBeWrittenAnew)
            return true;
        // Unless the cmds have only appended to it.
        return Unless.Unavailable(() => FileDigests.OfStart(output.Path, before.Stamp.Size)) == before.File.Digest;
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
