namespace Snab.Core.Model;

/// <summary>An operating system, an architecture or both, by Go's names.</summary>
internal sealed record TargetPlatform(string? System, string? Architecture);

internal sealed record Precondition(TemplateText Script, TemplateText? Message);

/// <summary>A variable that must be set, and the list that its value must come from.</summary>
internal sealed record Requirement(string Name, ValueSource? Allowed, SourceSpan Span);

internal sealed record FilePattern(TemplateText Glob, bool IsExclusion);

internal enum FreshnessMethod
{
    Checksum,
    Timestamp,
    None,
}

/// <param name="Method"><c>checksum</c>, <c>timestamp</c> or <c>none</c>; it may be a template.</param>
/// <param name="CheckedOnce">Bodega's <c>initial_status</c>: later calls in the same run are skipped.</param>
internal sealed record FreshnessRules(
    IReadOnlyList<FilePattern> Sources,
    IReadOnlyList<FilePattern> Generates,
    IReadOnlyList<TemplateText> Status,
    TemplateText? Method,
    bool UsesGitignore,
    bool CheckedOnce
)
{
    public static readonly FreshnessRules None = new([], [], [], null, false, false);
}
