namespace Snab.Core.Yaml;

/// <summary>Turns a YAML parser's complaint into the slip that a person made.</summary>
internal static class YamlSlips
{
    public const string QuoteIt = "put the whole text in single quotes, or write it as a | block";

    public static Diagnostic UnquotedTemplate(SourceSpan span) =>
        new("YAML reads text that starts with {{ as a map", span, QuoteIt);

    public static Diagnostic DuplicateKey(YamlScalar key, int firstLine) =>
        new(
            $"duplicate key '{key.Text}': it is already defined on line {firstLine}",
            key.Span,
            "rename or remove one of the two"
        )
        {
            IsWarning = true,
        };

    /// <summary>Set for unquoted text such as <c>echo "a #b"</c>, which ends at the #.</summary>
    public static Diagnostic? CommentInQuotes(string text, SourceSpan span)
    {
        var after = span.File!.Text.AsSpan(span.Start + span.Length).TrimStart(' ');
        if (after is not ['#', ..])
            return null;
        var comment = after.IndexOf('\n') is >= 0 and var end ? after[..end] : after;
        // An apostrophe inside a word opens no quote.
        var quote = text.Contains(" '", StringComparison.Ordinal) && !text.Contains('"') ? '\'' : '"';
        return text.AsSpan().Count(quote) % 2 == 1 && comment.Count(quote) % 2 == 1
            ? new Diagnostic(
                "YAML takes this # for the start of a comment",
                new SourceSpan(span.File, span.File.Text.Length - after.Length, 1),
                QuoteIt
            )
            {
                IsWarning = true,
            }
            : null;
    }

    public static Diagnostic Explain(SourceFile file, int start, int end, string? reason)
    {
        var (text, at) = (file.Text, Math.Min(end, file.Text.Length));
        bool Says(string part) => reason?.Contains(part, StringComparison.Ordinal) == true;
        // The parser may stop before the tab that it complains of.
        if (Says(" tab ") && text.IndexOf('\t', Math.Min(start, at)) is >= 0 and var firstTab)
            at = firstTab;
        var line = file.LineAt(at);
        var lineStart = at - file.Locate(at).Column + 1;
        var indent = line.Length - line.TrimStart(' ', '\t', '-').Length;
        var value = ValueStart(line, indent);
        SourceSpan Here(int column) => new(file, lineStart + column, 1);

        if (line.AsSpan(0, indent).IndexOf('\t') is >= 0 and var tab)
            return new Diagnostic(
                "this line is indented with a tab, which YAML forbids",
                Here(tab),
                "indent with spaces"
            );
        // A key that lacks its space runs on into the next line, and the parser stops only there.
        var lineBefore = lineStart == 0 ? 0 : lineStart - 1 - file.LineAt(lineStart - 1).Length;
        if (NoBreakSpaceNear(text, lineBefore, lineStart + line.Length) is { } noBreak)
            return new Diagnostic(
                "this is a no-break space, which YAML does not take for a space",
                new SourceSpan(file, noBreak, 1),
                "type an ordinary space in its place"
            );
        if (line.StartsWith("```", StringComparison.Ordinal))
            return new Diagnostic("this is a Markdown code fence", Here(0), "remove the ``` lines");
        if (
            line.AsSpan(value).StartsWith("{{")
            || (line.AsSpan(value).StartsWith("[") && line.Contains("{{", StringComparison.Ordinal))
        )
            return line[value] == '['
                ? new Diagnostic(
                    "YAML reads an unquoted {{ inside [ ] as a map",
                    Here(line.IndexOf("{{", StringComparison.Ordinal)),
                    "put that item in single quotes"
                )
                : UnquotedTemplate(Here(value));
        if (Says("quoted scalar") && !Says("escape"))
            return new Diagnostic(
                "this quote is never closed",
                new SourceSpan(file, Math.Min(start, text.Length), 1),
                "add the closing quote"
            );
        if (Says("escape"))
            return new Diagnostic(
                "in double quotes, YAML reads a backslash as an escape",
                Here(at - lineStart),
                "use single quotes, or write the backslash twice"
            );
        if (
            value < line.Length
            && line[value] is not ('[' or '{' or '"' or '\'')
            && line.IndexOf(": ", value, StringComparison.Ordinal) is >= 0 and var colon
        )
            return new Diagnostic("YAML reads ': ' in unquoted text as the end of a key", Here(colon), QuoteIt);
        // With the parser still before the value, the fault is in the key's place.
        var isSpecial = value < line.Length && "\"'[@`%*&!".Contains(line[value]) && at - lineStart >= value;
        return new Diagnostic(
            "this is not valid YAML"
                + (reason is [var first, .. var rest] ? $": {char.ToLowerInvariant(first)}{rest.TrimEnd('.')}" : ""),
            Here(at - lineStart),
            isSpecial
                ? $"if the text really starts with {line[value]}, {QuoteIt}"
                : "check the indentation, colons and brackets here and on the line before"
        );
    }

    // Only one that stands where YAML needs a space is a slip.
    private static int? NoBreakSpaceNear(string text, int start, int end) =>
        Enumerable
            .Range(start, end - start)
            .Cast<int?>()
            .FirstOrDefault(at =>
                text[at!.Value] == '\u00A0' && (at == 0 || text[at.Value - 1] is ':' or '-' or ' ' or '\n')
            );

    private static int ValueStart(string line, int indent)
    {
        var colon = line.IndexOf(": ", indent, StringComparison.Ordinal);
        var hasKey = colon > 0 && !line.AsSpan(indent, colon - indent).ContainsAny(" \"'{[");
        return hasKey ? line.Length - line.AsSpan(colon + 1).TrimStart().Length : indent;
    }
}
