using Snab.Core.Platform;

namespace Snab.Core.Running.Output;

/// <summary>Output that becomes a value.</summary>
internal sealed class CapturedOutput
{
    private const int MaxBytes = 64 * 1024 * 1024;

    private readonly System.Buffers.ArrayBufferWriter<byte> _bytes = new();

    /// <summary>Without its last newline.</summary>
    public string Text =>
        OsText.DecodeOutput(
            _bytes.WrittenSpan switch
            {
                [.. var text, (byte)'\r', (byte)'\n'] => text,
                [.. var text, (byte)'\n'] => text,
                var text => text,
            }
        );

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (_bytes.WrittenCount + bytes.Length > MaxBytes)
            throw new Refusal("the output to keep is larger than the limit of 64 MiB", "send it to a file instead");
        System.Buffers.BuffersExtensions.Write(_bytes, bytes);
    }
}
