using System.Buffers.Binary;
using Snab.Core.Platform;

namespace Snab.Core.Results;

internal enum Channel : byte
{
    Stdout,
    Stderr,
    EndOfCommand,

    /// <summary>The project's folder in the output; see <see cref="PathMarks"/>.</summary>
    PathOnStdout,
    PathOnStderr,

    /// <summary>From here to the end of the cmd, the stream was a terminal's and may have colours.</summary>
    TerminalStdout,
    TerminalStderr,
}

internal delegate void OutputSink(Channel channel, ReadOnlySpan<byte> bytes);

/// <summary>What a task's cmds print, as stretches that each have a channel and a length before them.</summary>
internal sealed class OutputLog : IDisposable
{
    public const int HeaderSize = 1 + sizeof(int);

    private const int MaxInMemory = 256 * 1024;

    private readonly Lock _writing = new();
    private Stream _stream = new MemoryStream();

    /// <summary>Why this run's result must not be kept.</summary>
    public string? Flaw { get; set; }

    public static void WriteHeader(Span<byte> header, Channel channel, int length)
    {
        header[0] = (byte)channel;
        BinaryPrimitives.WriteInt32LittleEndian(header[1..], length);
    }

    public static (Channel Channel, int Length) ReadHeader(ReadOnlySpan<byte> header) =>
        ((Channel)header[0], BinaryPrimitives.ReadInt32LittleEndian(header[1..]));

    public void Add(Channel channel, ReadOnlySpan<byte> bytes)
    {
        Span<byte> header = stackalloc byte[HeaderSize];
        WriteHeader(header, channel, bytes.Length);
        lock (_writing)
        {
            if (Flaw is not null)
                return;
            try
            {
                if (_stream is MemoryStream memory && memory.Length + bytes.Length > MaxInMemory)
                    memory.WriteTo(_stream = TempFiles.CreateNamelessFile());
                _stream.Write(header);
                _stream.Write(bytes);
            }
            catch (Exception e) when (e is IOException or SnabException or ArgumentOutOfRangeException)
            {
                Flaw = $"its output could not be held: {e.Message}";
            }
        }
    }

    public void NoteTerminals((bool Stdout, bool Stderr) terminals)
    {
        if (terminals.Stdout)
            Add(Channel.TerminalStdout, []);
        if (terminals.Stderr)
            Add(Channel.TerminalStderr, []);
    }

    public void CopyTo(OutputSink sink)
    {
        var (header, buffer) = (new byte[HeaderSize], Array.Empty<byte>());
        _stream.Position = 0;
        while (_stream.ReadAtLeast(header, HeaderSize, throwOnEndOfStream: false) == HeaderSize)
        {
            var (channel, length) = ReadHeader(header);
            if (buffer.Length < length)
                buffer = new byte[length];
            _stream.ReadExactly(buffer, 0, length);
            sink(channel, buffer.AsSpan(0, length));
        }
    }

    public void Dispose() => _stream.Dispose();
}
