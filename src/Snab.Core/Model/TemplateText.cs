namespace Snab.Core.Model;

/// <summary>Text from a file that may hold <c>{{ }}</c>.</summary>
internal sealed record TemplateText(string Text, SourceSpan Span, TemplateRules Rules)
{
    public static TemplateText Literal(string text, SourceSpan span = default) => new(text, span, TemplateRules.None);

    public bool IsLiteral => Rules == TemplateRules.None || !Text.Contains("{{", StringComparison.Ordinal);
}

internal enum TemplateRules
{
    /// <summary>Not a template: <c>{{ }}</c> stays as written.</summary>
    None,

    /// <summary>Go or Scriban syntax. An unknown name is an error, and whatever is printed is text.</summary>
    Strict,

    /// <summary>Go syntax. An unknown name is empty, and only a caller's values are text; the rest is code.</summary>
    Verbatim,
}
