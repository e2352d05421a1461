namespace Snab.Core.Checking;

/// <summary>The comment with which an author says that a warning is known.</summary>
internal static class Silence
{
    public const string Comment = "# snab: ignore";

    /// <summary>Whether the comment is on the line where the span starts, or alone on the line above.</summary>
    public static bool Covers(SourceSpan span)
    {
        if (span.File is not { } file)
            return false;
        var endAbove = file.Text.AsSpan(0, Math.Min(span.Start, file.Text.Length)).LastIndexOf('\n');
        return file.LineAt(span.Start).Contains(Comment, StringComparison.Ordinal)
            || (endAbove >= 0 && file.LineAt(endAbove).TrimStart().StartsWith(Comment, StringComparison.Ordinal));
    }
}
