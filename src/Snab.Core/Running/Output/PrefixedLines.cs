using System.Buffers;
using Snab.Core.Processes;

namespace Snab.Core.Running.Output;

/// <summary>Puts a prefix before each line, and passes on whole lines only, so that tasks never share one.</summary>
internal sealed class PrefixedLines(byte[] prefix, ByteSink sink)
{
    private const int MaxLineBytes = 1024 * 1024;

    private readonly ArrayBufferWriter<byte> _whole = new();
    private readonly ArrayBufferWriter<byte> _partial = new();

    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOf((byte)'\n') is >= 0 and var end)
        {
            EndLine(bytes[..(end + 1)]);
            bytes = bytes[(end + 1)..];
        }
        _partial.Write(bytes);
        // A line without end is broken, to keep memory flat.
        if (_partial.WrittenCount >= MaxLineBytes)
            EndLine("\n"u8);
        Flush();
    }

    public void End()
    {
        if (_partial.WrittenCount > 0)
            EndLine("\n"u8);
        Flush();
    }

    private void EndLine(ReadOnlySpan<byte> rest)
    {
        _whole.Write(prefix);
        _whole.Write(_partial.WrittenSpan);
        _whole.Write(rest);
        _partial.ResetWrittenCount();
    }

    private void Flush()
    {
        if (_whole.WrittenCount > 0)
            sink(_whole.WrittenSpan);
        _whole.ResetWrittenCount();
    }
}
