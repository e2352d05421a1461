namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>A quick look ahead, where the shell too decides what a bracket means by what follows its partner.</summary>
internal static class Brackets
{
    /// <summary>What follows the partner of the bracket that the text starts with; empty when it has none.</summary>
    public static ReadOnlySpan<char> After(ReadOnlySpan<char> text, char open, char close)
    {
        var (depth, quote) = (0, '\0');
        for (var at = 0; at < text.Length; at++)
        {
            var c = text[at];
            if (c == '\\' && quote != '\'')
                at++;
            else if (quote != '\0')
                quote = c == quote ? '\0' : quote;
            else if (c is '\'' or '"')
                quote = c;
            else if (c == open)
                depth++;
            else if (c == close && --depth == 0)
                return text[(at + 1)..];
        }
        return [];
    }
}
