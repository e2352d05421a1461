using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>
/// Puts a mark wherever one stream of recorded output names the project's folder, so that a replay can name the
/// reader's own. The mark holds the way there from the task's project.
/// </summary>
internal sealed class PathMarks(ProjectRoot project, Channel channel, OutputSink sink)
{
    private readonly List<(byte[] Path, byte[] Way)> _folders =
    [
        .. new[] { project.Folder, project.Boundary }
            .SelectMany(
                folder => ProjectRoot.SpellingsOf(folder).Union(ProjectRoot.SpellingsOf(Links.Resolve(folder))),
                (folder, spelling) => (OsText.Encode(spelling), OsText.Encode(FileNames.From(project.Folder, folder)))
            )
            .OrderByDescending(folder => folder.Item1.Length),
    ];

    // The end of the last stretch, which may be the start of a path.
    private byte[] _held = [];
    private byte _before;

    /// <param name="isLast">No more follows, so nothing is held back.</param>
    public void Add(ReadOnlySpan<byte> bytes, bool isLast = false)
    {
        ReadOnlySpan<byte> text = _held.Length == 0 ? bytes : [.. _held, .. bytes];
        var (passed, at) = (0, 0);
        for (
            ;
            _folders.Count > 0 && text[at..].IndexOfAny(_folders[0].Path[0], _folders[^1].Path[0]) is >= 0 and var next;
            at++
        )
        {
            at += next;
            if (!isLast && MayGoOn(text[at..]))
                break;
            if (FolderAt(text, at) is not var (path, way))
                continue;
            Pass(text[passed..at]);
            sink(channel == Channel.Stdout ? Channel.PathOnStdout : Channel.PathOnStderr, way);
            passed = at + path.Length;
            at = passed - 1;
        }
        var end = !isLast && at < text.Length && MayGoOn(text[at..]) ? at : text.Length;
        Pass(text[passed..end]);
        _held = text[end..].ToArray();
    }

    private static bool IsInName(byte next) => char.IsAsciiLetterOrDigit((char)next) || next is (byte)'_' or (byte)'-';

    private bool MayGoOn(ReadOnlySpan<byte> rest)
    {
        foreach (var (path, _) in _folders)
        {
            if (path.AsSpan().StartsWith(rest))
                return true;
        }
        return false;
    }

    private (byte[] Path, byte[] Way)? FolderAt(ReadOnlySpan<byte> text, int at)
    {
        foreach (var (path, way) in _folders)
        {
            var end = at + path.Length;
            // In a project at /app, src/app is another file. A longer path may well follow a letter, as in -I/home/me/app.
            var continuesName = path.AsSpan().Count((byte)'/') == 1 && IsInName(at > 0 ? text[at - 1] : _before);
            if (text[at..].StartsWith(path) && !continuesName && !(end < text.Length && IsInName(text[end])))
                return (path, way);
        }
        return null;
    }

    private void Pass(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return;
        sink(channel, bytes);
        _before = bytes[^1];
    }
}
