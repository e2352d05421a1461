namespace Snab.Core.Diagnostics;

/// <summary>What is wrong, where, and how to mend it. Both texts start in lower case and have no full stop.</summary>
internal sealed record Diagnostic(string Message, SourceSpan Span = default, string? Hint = null)
{
    public bool IsWarning { get; init; }

    public static Diagnostic Warning(string message, SourceSpan span, string? hint) =>
        new(message, span, hint) { IsWarning = true };

    /// <summary>Keeps one for each place: the last error, since a later check knows more than the schema.</summary>
    public static List<Diagnostic> InFileOrder(IEnumerable<Diagnostic> diagnostics) =>
        [
            .. diagnostics
                .GroupBy(diagnostic =>
                    diagnostic.Span.File is { } file ? $"{diagnostic.Span.Start}:{file.Path}" : diagnostic.Message
                )
                .Select(same => same.LastOrDefault(diagnostic => !diagnostic.IsWarning) ?? same.First())
                .OrderBy(diagnostic => diagnostic.Span.File?.Path, StringComparer.Ordinal)
                .ThenBy(diagnostic => diagnostic.Span.Start),
        ];
}
