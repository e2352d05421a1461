using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>Tells which of the outputs that were there before a run its cmds have written.</summary>
internal sealed class OutputWrites : IDisposable
{
    private readonly Dictionary<string, (OutputFile File, FileStamp Stamp)> _before;
    private readonly FolderEvents? _events;

    /// <param name="isForResult">A result must tell a file that <c>cp -p</c> has written from one that <c>chmod</c> has passed over.</param>
    public OutputWrites(List<OutputFile> before, bool isForResult)
    {
        _before = before.ToDictionary(output => output.Path, output => (output, StampOf(output)));
        if (!isForResult || before.Count == 0)
            return;
        _events = new(Inotify.Written | Inotify.MovedIn | Inotify.Created);
        foreach (var folder in before.Select(output => Path.GetDirectoryName(output.Path)!).Distinct())
            _events.Watch(folder);
    }

    private HashSet<string> Reported => field ??= [.. _events!.Read().Select(happened => happened.Path)];

    public OutputFile? Before(OutputFile output) => _before.GetValueOrDefault(output.Path).File;

    public bool HasWritten(OutputFile output)
    {
        if (!_before.TryGetValue(output.Path, out var before) || before.File.Digest != output.Digest)
            return true;
        var stamp = StampOf(output);
        if (stamp with { Changed = before.Stamp.Changed, Owner = before.Stamp.Owner } != before.Stamp)
            return true;
        // Only the metadata differs. Where the events cannot tell why, a write is the likelier cause.
        return stamp != before.Stamp && _events is not null && (Reported.Contains(output.Path) || _events.HasGaps);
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
