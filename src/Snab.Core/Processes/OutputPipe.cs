using System.Buffers;
using System.Runtime.InteropServices;
using Snab.Core.Native;

namespace Snab.Core.Processes;

/// <summary>A pipe from a child process to a sink.</summary>
internal sealed unsafe class OutputPipe : IDisposable
{
    private const int BufferSize = 64 * 1024;
    private const int EndCheckMilliseconds = 250;

    private readonly ByteSink _sink;
    private int _readEnd;
    private int _writeEnd;

    public OutputPipe(ByteSink sink)
    {
        var ends = stackalloc int[2];
        if (Libc.pipe2(ends, Libc.CloseOnExec) != 0)
            throw new IOException(
                $"cannot make a pipe: {Marshal.GetLastPInvokeErrorMessage()}; try a lower --concurrency"
            );
        (_sink, _readEnd, _writeEnd) = (sink, ends[0], ends[1]);
    }

    public int WriteEnd => _writeEnd;

    /// <summary>Copies until every writer has gone, or until it is idle and <paramref name="isEnded"/>.</summary>
    public static void Pump(OutputPipe? first, OutputPipe? second, Func<bool> isEnded)
    {
        OutputPipe[] pipes = [.. new[] { first, second }.OfType<OutputPipe>()];
        if (pipes.Length == 0)
            return;
        foreach (var pipe in pipes)
            Close(ref pipe._writeEnd);
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        var entries = stackalloc PollEntry[2];
        while (Array.Exists(pipes, pipe => pipe._readEnd >= 0))
        {
            for (var i = 0; i < pipes.Length; i++)
                entries[i] = new PollEntry(pipes[i]._readEnd, Libc.Readable);
            if (Libc.poll(entries, (nuint)pipes.Length, EndCheckMilliseconds) == 0 && isEnded())
                break;
            for (var i = 0; i < pipes.Length; i++)
            {
                if (entries[i].Happened != 0)
                    pipes[i].CopyOnce(buffer);
            }
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    public void Dispose()
    {
        Close(ref _readEnd);
        Close(ref _writeEnd);
    }

    private void CopyOnce(byte[] buffer)
    {
        nint count;
        fixed (byte* start = buffer)
            count = Libc.read(_readEnd, start, buffer.Length);
        if (count > 0)
            _sink(buffer.AsSpan(0, (int)count));
        else if (count == 0 || Libc.Errno != Libc.Interrupted)
            Close(ref _readEnd);
    }

    private static void Close(ref int descriptor)
    {
        if (descriptor >= 0)
            _ = Libc.close(descriptor);
        descriptor = -1;
    }
}
