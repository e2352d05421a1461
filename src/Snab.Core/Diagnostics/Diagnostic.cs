namespace Snab.Core.Diagnostics;

/// <summary>What is wrong, where, and how to mend it. Both texts start in lower case and have no full stop.</summary>
internal sealed record Diagnostic(string Message, SourceSpan Span = default, string? Mend = null)
{
    public bool IsWarning { get; init; }
}
