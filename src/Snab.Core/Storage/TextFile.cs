using System.Text;
using System.Text.Unicode;
using Snab.Core.Diagnostics;

namespace Snab.Core.Storage;

/// <summary>The one place that turns a user's file into text, however an editor saved it.</summary>
internal static class TextFile
{
    public const int MaxBytes = 16 * 1024 * 1024;

    public static SourceFile Read(string path)
    {
        if (FileBytes.Tail(path, MaxBytes + 1) is { Length: <= MaxBytes } bytes)
            return new SourceFile(path, Decode(bytes));
        // It is empty, too large, a pipe or unreadable, and a stream will tell which.
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            return Read(path, stream);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SnabException(FailureKind.NoFile, $"cannot read {path}: {e.Message}");
        }
    }

    public static SourceFile Read(string path, Stream stream)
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
                    mend: "split it into smaller files"
                );
            if (length == bytes.Length)
                Array.Resize(ref bytes, length * 2);
        }
        return new SourceFile(path, Decode(bytes.AsSpan(0, length)));
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF');
        return text.Contains('\r') ? text.Replace("\r\n", "\n").Replace('\r', '\n') : text;
    }

    // The patterns without a byte-order mark are those of YAML 1.2, section 5.2.
    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
}
