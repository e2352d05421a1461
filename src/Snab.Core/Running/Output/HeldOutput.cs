using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Running.Output;

/// <summary>A cmd's output, held back until it ends: in memory while small, then in a private temporary file.</summary>
internal sealed class HeldOutput : IDisposable
{
    private const int MaxInMemory = 256 * 1024;

    private Stream _stream = new MemoryStream();

    public bool IsEmpty => _stream.Length == 0;

    /// <summary>The output's last line has no newline.</summary>
    public bool EndsInLine { get; private set; }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (_stream is MemoryStream memory && memory.Length + bytes.Length > MaxInMemory)
            {
                _stream = TempFiles.CreateNamelessFile();
                memory.WriteTo(_stream);
            }
            _stream.Write(bytes);
        }
        catch (IOException e)
        {
            throw TempFiles.Unusable(e);
        }
        EndsInLine = bytes.IsEmpty ? EndsInLine : bytes[^1] != '\n';
    }

    public void CopyTo(ByteSink sink)
    {
        var buffer = new byte[Math.Min(_stream.Length, 64 * 1024)];
        _stream.Position = 0;
        while (_stream.Read(buffer) is > 0 and var count)
            sink(buffer.AsSpan(0, count));
    }

    public void Dispose() => _stream.Dispose();
}
