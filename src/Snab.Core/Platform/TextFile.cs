namespace Snab.Core.Platform;

/// <summary>The one place that turns a user's file into text, however an editor saved it.</summary>
internal static class TextFile
{
    public const int MaxBytes = 16 * 1024 * 1024;

    public static SourceFile Read(string path) => TextDecoding.Decode(path, ReadBytes(path));

    public static SourceFile Read(string path, Stream stream) => TextDecoding.Decode(path, ReadBytes(path, stream));

    /// <summary>For another tool's file, which may hold text in any code page.</summary>
    public static SourceFile ReadKeepingBytes(string path) => TextDecoding.DecodeKeepingBytes(path, ReadBytes(path));

    private static ReadOnlySpan<byte> ReadBytes(string path)
    {
        if (FileBytes.Tail(path, MaxBytes + 1) is { Length: <= MaxBytes } bytes)
            return bytes;
        // It is empty, too large, a pipe or unreadable, and a stream will tell which.
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            return ReadBytes(path, stream);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SnabException(FailureKind.NoFile, $"cannot read {path}: {e.Message}");
        }
    }

    private static ReadOnlySpan<byte> ReadBytes(string path, Stream stream)
    {
        // One byte more than is expected, so that the end shows without growing the buffer.
        var bytes = new byte[Math.Min(stream.CanSeek ? stream.Length : 4096, MaxBytes) + 1];
        var length = 0;
        while (stream.Read(bytes.AsSpan(length)) is > 0 and var count)
        {
            length += count;
            if (length > MaxBytes)
                throw new SnabException(
                    FailureKind.InvalidFile,
                    $"{path} is larger than the limit of 16 MiB",
                    hint: "split it into smaller files"
                );
            if (length == bytes.Length)
                Array.Resize(ref bytes, length * 2);
        }
        return bytes.AsSpan(0, length);
    }
}
