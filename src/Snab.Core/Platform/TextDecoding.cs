using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Snab.Core.Platform;

/// <summary>Finds a file's encoding from its bytes, and gives its text with Unix line ends.</summary>
internal static class TextDecoding
{
    // Western languages have no more accented letters in a row, and other scripts have little else.
    private const int MaxAccentsInARow = 3;

    /// <summary>For a file of snab's own. Text in an unknown code page is refused, since it would be misread.</summary>
    public static SourceFile Decode(string path, ReadOnlySpan<byte> bytes)
    {
        var refusedAt = 0;
        var text = EncodingOf(bytes)?.GetString(bytes) ?? DecodeLegacy(bytes, out refusedAt);
        if (text is null)
            throw new SnabException(
                FailureKind.InvalidFile,
                $"{path}:{bytes[..refusedAt].Count((byte)'\n') + 1}: this text is neither Unicode nor Windows-1252",
                hint: "save the file as UTF-8"
            );
        return Normalized(path, text);
    }

    /// <summary>For another tool's file, which it reads as bytes. Those that are not UTF-8 stay, as <see cref="OsText"/> has them.</summary>
    public static SourceFile DecodeKeepingBytes(string path, ReadOnlySpan<byte> bytes) =>
        Normalized(path, EncodingOf(bytes)?.GetString(bytes) ?? OsText.Decode(bytes));

    /// <summary>Reads the kept bytes in a piece of text as Windows-1252, if that is what they look like.</summary>
    public static string AsWesternIfLikely(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\uDC80', '\uDCFF'))
            return text;
        return DecodeLegacy(OsText.Encode(text), out _) ?? text;
    }

    /// <summary>The same, for showing: a kept byte of any other code page becomes U+FFFD.</summary>
    public static string Legible(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(AsWesternIfLikely(text)));

    private static SourceFile Normalized(string path, string text)
    {
        text = text.TrimStart('\uFEFF');
        return new SourceFile(path, text.Contains('\r') ? text.Replace("\r\n", "\n").Replace('\r', '\n') : text);
    }

    // The patterns without a byte-order mark are those of YAML 1.2, section 5.2.
    private static Encoding? EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };

    /// <summary>Windows-1252, or UTF-8 into which an old editor has put a few such bytes. Null for anything else.</summary>
    private static string? DecodeLegacy(ReadOnlySpan<byte> bytes, out int at)
    {
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var mixed = new StringBuilder();
        var (sound, stray, highRun, isRunStray) = (0, 0, 0, false);
        for (at = 0; at < bytes.Length; )
        {
            var isSound = Rune.DecodeFromUtf8(bytes[at..], out var rune, out var length) == OperationStatus.Done;
            length = isSound ? length : 1;
            (highRun, isRunStray) = bytes[at] < 0x80 ? (0, false) : (highRun + length, isRunStray || !isSound);
            if (isRunStray && highRun > MaxAccentsInARow)
                return null;
            (sound, stray) = (sound + (length > 1 ? 1 : 0), stray + (isSound ? 0 : 1));
            mixed.Append(isSound ? rune.ToString() : western.GetString(bytes.Slice(at, 1)));
            at += length;
        }
        return sound >= stray || bytes.StartsWith(Encoding.UTF8.Preamble) ? mixed.ToString() : western.GetString(bytes);
    }
}
