using System.Runtime.InteropServices;

namespace Snab.Cli.Terminal;

/// <summary>Whoever read snab's output has closed the pipe, which ends a program without a word.</summary>
internal sealed class ReaderGoneException : Exception;

internal static class Streams
{
    public static StandardStream Out { get; } = new(1);

    public static StandardStream Error { get; } = new(2);

    public static bool InputIsTerminal => ThisSystem.IsWindows ? !Console.IsInputRedirected : Libc.isatty(0) == 1;

    /// <summary>Waits for input, even on a stdin that does not block. Returns 0 at its end.</summary>
    public static unsafe int ReadInput(byte[] buffer)
    {
        // On Unix, Console would leave a terminal changed when a signal ends snab in the middle of a read.
        if (ThisSystem.IsWindows)
            return Console.OpenStandardInput().Read(buffer);
        for (var entry = new PollEntry(0, Libc.Readable); ; _ = Libc.poll(&entry, 1, -1))
        {
            fixed (byte* start = buffer)
            {
                if (Libc.read(0, start, buffer.Length) is >= 0 and var count)
                    return (int)count;
            }
            if (Libc.Errno != Libc.Interrupted && Libc.Errno != Abi.TryAgain)
                throw new IOException($"cannot read stdin: {Marshal.GetLastPInvokeErrorMessage()}");
        }
    }
}

/// <summary>stdout or stderr. It avoids <see cref="Console"/>, which is slow to start and sends escape codes of its own.</summary>
internal sealed unsafe class StandardStream(int descriptor)
{
    private const int DefaultWidth = 80;

    private readonly Lock _gate = new();
    private readonly WindowsStream? _windows = ThisSystem.IsWindows ? new(descriptor) : null;
    private bool? _isTerminal;

    public bool IsTerminal => _isTerminal ??= ThisSystem.IsWindows ? _windows!.IsConsole : Libc.isatty(descriptor) == 1;

    /// <summary>It is a terminal that understands escape codes.</summary>
    public bool CanRedraw =>
        IsTerminal
        && Environment.GetEnvironmentVariable("TERM") != "dumb"
        && (!ThisSystem.IsWindows || _windows!.TakesEscapes);

    public int Width => IsTerminal && Size.Columns > 0 ? Size.Columns : StatedWidth;

    public int Height => IsTerminal && Size.Rows > 0 ? Size.Rows : 24;

    private static int StatedWidth =>
        int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out var columns) && columns > 0
            ? columns
            : DefaultWidth;

    private (int Rows, int Columns) Size
    {
        get
        {
            if (ThisSystem.IsWindows)
                return (Console.WindowHeight, Console.WindowWidth);
            var size = stackalloc ushort[4];
            return Libc.ioctl(descriptor, Abi.GetWindowSize, size) == 0 ? (size[0], size[1]) : (0, 0);
        }
    }

    public void Write(string text) => Write(OsText.Encode(text));

    /// <summary>For messages, whose loss must not change what happens.</summary>
    public void TryWrite(string text)
    {
        try
        {
            Write(text);
        }
        catch (Exception e) when (e is IOException or ReaderGoneException) { }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            if (ThisSystem.IsWindows)
                _windows!.Write(bytes);
            while (!ThisSystem.IsWindows && !bytes.IsEmpty)
                bytes = bytes[WriteSome(bytes)..];
        }
    }

    private int WriteSome(ReadOnlySpan<byte> bytes)
    {
        fixed (byte* start = bytes)
        {
            if (Libc.write(descriptor, start, bytes.Length) is >= 0 and var written)
                return (int)written;
        }
        var (error, entry) = (Libc.Errno, new PollEntry(descriptor, Libc.Writable));
        if (error == Libc.BrokenPipe)
            throw new ReaderGoneException();
        if (error != Libc.Interrupted && error != Abi.TryAgain)
            throw new IOException(
                $"cannot write to {(descriptor == 1 ? "stdout" : "stderr")}: {Marshal.GetPInvokeErrorMessage(error)}"
            );
        _ = Libc.poll(&entry, 1, -1);
        return 0;
    }
}
