namespace Snab.Core.Diagnostics;

/// <summary>A stretch of a file. The default value stands for text that came from no file.</summary>
internal readonly record struct SourceSpan(SourceFile? File, int Start, int Length)
{
    /// <summary>
    /// Narrows the span of a scalar to a part of its <paramref name="value"/>. Quotes, escapes and indentation
    /// shift offsets, so the part is found again by counting its occurrences.
    /// </summary>
    public SourceSpan Narrow(string value, int offset, int length)
    {
        if (File is null || offset < 0 || offset >= value.Length)
            return this;
        var part = value.AsSpan(offset, Math.Clamp(length, 1, value.Length - offset));
        if (part.IndexOf('\n') is > 0 and var lineEnd)
            part = part[..lineEnd];

        var written = File.Text.AsSpan(Start, Math.Min(Length, File.Text.Length - Start));
        var (inValue, inFile) = (-1, -1);
        while (inValue < offset)
        {
            inValue += 1 + value.AsSpan(inValue + 1).IndexOf(part);
            var next = written[(inFile + 1)..].IndexOf(part);
            if (next < 0)
                return this;
            inFile += 1 + next;
        }
        return new SourceSpan(File, Start + inFile, part.Length);
    }
}
