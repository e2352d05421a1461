using System.Text;
using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>What the cmds have left.</summary>
internal sealed record EntryDraft(List<(OutputFile File, ItemAuthor Author)> Outputs, OutputLog Log, NamedModes Modes);

/// <summary>A result that was meant for any clone names the folder of this one.</summary>
internal sealed class ProjectPathFound(string output) : Exception(output);

/// <summary>Packs a task's outputs. It throws <see cref="UnusableResult"/> at what must not be kept.</summary>
internal sealed class EntryWriter(OutputArea area, IReadOnlyList<string> secrets, string? signingKey, Action checkStop)
{
    private readonly byte[] _buffer = new byte[ResultFormat.BufferSize];

    /// <param name="isForAnyClone">Throws <see cref="ProjectPathFound"/> when an output holds this clone's path.</param>
    public void Write(Stream stream, string key, EntryDraft draft, bool isForAnyClone)
    {
        var (outputs, log, namedModes) = draft;
        var roots = isForAnyClone ? area.Project.Spellings() : [];
        var items = outputs.ConvertAll(output =>
            Describe(output.File, namedModes) with
            {
                Author = output.Author,
                Digest = output.File.Digest,
            }
        );
        area.RequireWithin(items);
        if (items.Find(item => roots.Any($"{item.Name}\0{item.Target}".Contains)) is { } bound)
            throw new ProjectPathFound(bound.Name);
        var blocks = new BlockDigest(stream);
        void Put(ReadOnlySpan<byte> bytes)
        {
            checkStop();
            blocks.Write(bytes);
        }

        Put(ResultFormat.Magic);
        for (var i = 0; i < items.Count; i++)
        {
            if (items[i].Kind == EntryKind.File)
                PutFile(outputs[i].File.Path, items[i], roots, Put);
        }
        PutOutput(log, Put);
        var index = ResultFormat.Index(key, items, place: blocks.Length);
        if (items.Exists(item => secrets.Any($"{item.Name}\0{item.Target}".Contains)))
            throw new UnusableResult("the name of an output holds a secret");
        Put(index);
        var digest = blocks.Finish();
        stream.Write(digest.AsSpan());
        stream.Write(ResultFormat.Signature(digest, signingKey).AsSpan());
    }

    private ResultItem Describe(OutputFile output, NamedModes namedModes)
    {
        var (path, name) = (output.Path, area.NameOf(output.Path));
        var target = output.Kind == EntryKind.Link ? Links.TargetOf(path) ?? "" : "";
        if (Encoding.UTF8.GetString(OsText.Encode(name + target)) != name + target)
            throw new UnusableResult($"the name of {name} is not UTF-8");
        if (output.Kind == EntryKind.Link)
        {
            var isInProject = Folders.Contains(area.Project.Folder, target);
            return new(name, EntryKind.Link, default)
            {
                Target = isInProject ? target[area.Project.Folder.Length..] : target,
                TargetIsInProject = isInProject,
            };
        }
        var mode = ThisSystem.IsWindows ? ResultItem.Plain : File.GetUnixFileMode(path) & ResultFormat.Permissions;
        var size = output.Kind == EntryKind.File ? new FileInfo(path).Length : 0;
        var item = new ResultItem(name, output.Kind, mode, size);
        return namedModes.Has(item) ? item : item.ForAnyUmask();
    }

    private void PutFile(string path, ResultItem item, string[] roots, Processes.ByteSink put)
    {
        if (item.Size == 0)
        {
            RequirePlainFile(path, item.Name);
            return;
        }
        var (forSecrets, forRoots) = (new TextSearch(secrets), new TextSearch(roots));
        using var file = FileContent.Open(path);
        long at = 0;
        for (; at <= item.Size && RandomAccess.Read(file, _buffer, at) is > 0 and var count; at += count)
        {
            if (forSecrets.Finds(_buffer.AsSpan(0, count)))
                throw new UnusableResult($"{item.Name} holds a secret");
            if (forRoots.Finds(_buffer.AsSpan(0, count)))
                throw new ProjectPathFound(item.Name);
            put(_buffer.AsSpan(0, count));
        }
        if (at != item.Size)
            throw new UnusableResult($"{item.Name} is still being written");
    }

    // A pipe has no size either. Opening it for reading alone would wait for a writer.
    private static void RequirePlainFile(string path, string name)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
            if (!stream.CanSeek)
                throw new UnusableResult($"{name} is no file, folder or link");
        }
        catch (UnauthorizedAccessException)
        {
            // An empty file that is read-only.
        }
    }

    private void PutOutput(OutputLog log, Processes.ByteSink put)
    {
        var header = new byte[OutputLog.HeaderSize];
        void Put(Channel channel, ReadOnlySpan<byte> bytes)
        {
            OutputLog.WriteHeader(header, channel, bytes.Length);
            put(header);
            put(bytes);
        }

        TextSearch[] searches = [new(secrets), new(secrets)];
        PathMarks[] streams = [new(area.Project, Channel.Stdout, Put), new(area.Project, Channel.Stderr, Put)];
        void Flush() => Array.ForEach(streams, stream => stream.Add([], isLast: true));
        log.CopyTo(
            (channel, bytes) =>
            {
                if (channel > Channel.Stderr)
                {
                    Flush();
                    Put(channel, bytes);
                }
                else if (searches[(int)channel].Finds(bytes))
                    throw new UnusableResult("it printed a secret");
                else
                    streams[(int)channel].Add(bytes);
            }
        );
        Flush();
    }
}
