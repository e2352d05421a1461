using System.Runtime.InteropServices;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>A pipe from a child process.</summary>
internal sealed unsafe partial class OutputPipe : IDisposable
{
    /// <summary>
    /// Only Linux makes a pipe and marks it as not to be inherited in one step. Elsewhere no process may start in
    /// between, or it would hold another cmd's pipe open.
    /// </summary>
    public static readonly Lock Making = new();

    private int _readEnd;
    private int _writeEnd;

    /// <param name="isTerminal">The process is to see a terminal, where the system has one to spare.</param>
    public OutputPipe(bool isTerminal = false)
    {
        if (isTerminal && PseudoTerminal.Open() is { } terminal)
        {
            (_readEnd, _writeEnd) = terminal;
            return;
        }

        var ends = stackalloc int[2];
        if (Make(ends) != 0)
            throw new IOException(
                $"cannot make a pipe: {Marshal.GetLastPInvokeErrorMessage()}; try a lower --concurrency"
            );
        (_readEnd, _writeEnd) = (ends[0], ends[1]);
    }

    /// <summary>Negative once every writer has gone.</summary>
    public int ReadEnd => _readEnd;

    public int WriteEnd => _writeEnd;

    public void CloseWriteEnd() => Close(ref _writeEnd);

    /// <summary>Reads once, which waits if the pipe is empty. Returns how much that gave.</summary>
    public int CopyOnce(Span<byte> buffer, ByteSink sink)
    {
        int count;
        fixed (byte* start = buffer)
            count = (int)Libc.read(_readEnd, start, buffer.Length);
        if (count > 0)
            sink(buffer[..count]);
        else if (count == 0 || Libc.Errno != Libc.Interrupted)
            Close(ref _readEnd);
        return Math.Max(count, 0);
    }

    /// <summary>Copies what is in the pipe now, however much more a writer adds.</summary>
    public void CopyWaiting(Span<byte> buffer, ByteSink sink)
    {
        var left = 0;
        if (_readEnd < 0 || Libc.ioctl(_readEnd, Abi.CountWaiting, &left) != 0)
            return;
        while (left > 0 && _readEnd >= 0)
            left -= CopyOnce(buffer, sink);
    }

    public void Dispose()
    {
        Close(ref _readEnd);
        Close(ref _writeEnd);
    }

    private static int Make(int* ends)
    {
        const int RuntimesCloseOnExec = 0x10;
        if (ThisSystem.IsLinux)
            return Libc.pipe2(ends, Abi.CloseOnExec);
        lock (Making)
            return RuntimePipe(ends, RuntimesCloseOnExec);
    }

    // What .NET's own pipes call: macOS has no pipe2, and its fcntl is variadic.
    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Pipe", SetLastError = true)]
    private static partial int RuntimePipe(int* ends, int flags);

    private static void Close(ref int descriptor)
    {
        if (descriptor >= 0)
            _ = Libc.close(descriptor);
        descriptor = -1;
    }
}
