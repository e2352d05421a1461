using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using Blake3;
using Microsoft.Win32.SafeHandles;
using Snab.Core.Processes;

namespace Snab.Core.Results;

/// <summary>A stored result that has been verified. It stays open, so pruning by another run cannot take it away.</summary>
internal sealed class ResultEntry : IDisposable
{
    private const int MaxIndexSize = 256 * 1024 * 1024;

    private readonly SafeFileHandle _file;
    private readonly long[] _starts;
    private readonly long _outputEnd;

    private ResultEntry(SafeFileHandle file, string key, string? signingKey, Action checkStop)
    {
        _file = file;
        var end = RandomAccess.GetLength(file) - ResultFormat.TrailerSize;
        if (
            end < ResultFormat.Magic.Length + sizeof(long)
            || !ResultFormat.Magic.SequenceEqual(Read(0, ResultFormat.Magic.Length))
        )
            throw UnusableResult.Damaged;
        Verify(end, signingKey, checkStop);
        _outputEnd = BinaryPrimitives.ReadInt64LittleEndian(Read(end - sizeof(long), sizeof(long)));
        if (_outputEnd < ResultFormat.Magic.Length || _outputEnd > end || end - _outputEnd > MaxIndexSize)
            throw UnusableResult.Damaged;
        (Key, Items) = ResultFormat.ReadIndex(Read(_outputEnd, (int)(end - _outputEnd)));
        if (Key != key)
            throw new UnusableResult("it is the result of other inputs");
        _starts = new long[Items.Count + 1];
        _starts[0] = ResultFormat.Magic.Length;
        for (var i = 0; i < Items.Count; i++)
            _starts[i + 1] =
                Items[i].Size <= _outputEnd - _starts[i] ? _starts[i] + Items[i].Size : throw UnusableResult.Damaged;
        // Half a replay could not be taken back.
        Replay((_, _) => { }, readsBytes: false);
    }

    public string Key { get; }

    public List<ResultItem> Items { get; }

    /// <summary>Null when there is no such file. Throws <see cref="UnusableResult"/> when the entry is not whole and genuine.</summary>
    public static ResultEntry? Open(string path, string key, string? signingKey, Action checkStop)
    {
        if (ResultFolder.OpenIfThere(path) is not { } file)
            return null;
        try
        {
            return new ResultEntry(file, key, signingKey, checkStop);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void CopyItem(int index, ByteSink sink) => Copy(_starts[index], _starts[index + 1], sink);

    /// <summary>Gives the cmds' output in the order in which it came.</summary>
    public void Replay(OutputSink sink) => Replay(sink, readsBytes: true);

    public void Dispose() => _file.Dispose();

    private void Replay(OutputSink sink, bool readsBytes)
    {
        for (var at = _starts[^1]; at < _outputEnd; )
        {
            var (channel, length) = OutputLog.ReadHeader(Read(at, OutputLog.HeaderSize));
            at += OutputLog.HeaderSize;
            if (length < 0 || length > _outputEnd - at)
                throw UnusableResult.Damaged;
            if (length == 0)
                sink(channel, []);
            else if (readsBytes)
                Copy(at, at + length, bytes => sink(channel, bytes));
            at += length;
        }
    }

    private void Verify(long end, string? signingKey, Action checkStop)
    {
        const long Size = BlockDigest.BlockSize;
        var blocks = new Hash[(end + Size - 1) / Size];
        var failures = Workers.Run(blocks.Length, Environment.ProcessorCount, index =>
        {
            checkStop();
            using var hasher = Hasher.New();
            Copy(index * Size, Math.Min(end, (index + 1) * Size), bytes => hasher.Update(bytes));
            blocks[index] = hasher.Finalize();
        });
        if (failures is [var first, ..])
            throw first;
        var (digest, trailer) = (BlockDigest.Of(blocks), Read(end, ResultFormat.TrailerSize));
        if (!digest.AsSpan().SequenceEqual(trailer.AsSpan(0, Hash.Size)))
            throw UnusableResult.Damaged;
        var signature = ResultFormat.Signature(digest, signingKey);
        if (
            signingKey is not null
            && !CryptographicOperations.FixedTimeEquals(signature.AsSpan(), trailer.AsSpan(Hash.Size))
        )
            throw new UnusableResult($"it lacks the signature of {ResultSettings.SigningKeyVariable}");
    }

    private byte[] Read(long start, int length)
    {
        var (bytes, filled) = (new byte[length], 0);
        Copy(start, start + length, part =>
        {
            part.CopyTo(bytes.AsSpan(filled));
            filled += part.Length;
        });
        return bytes;
    }

    private void Copy(long start, long end, ByteSink sink)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(ResultFormat.BufferSize);
        for (var at = start; at < end; )
        {
            var count = RandomAccess.Read(_file, buffer.AsSpan(0, (int)Math.Min(buffer.Length, end - at)), at);
            if (count == 0)
                throw UnusableResult.Damaged;
            sink(buffer.AsSpan(0, count));
            at += count;
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }
}
