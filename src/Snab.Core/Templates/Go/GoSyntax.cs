namespace Snab.Core.Templates.Go;

internal static class GoSyntax
{
    /// <summary>Whether an action has an operand that starts with a dot, or is a Go comment.</summary>
    public static bool IsUsedBy(string text)
    {
        var inAction = false;
        for (var i = 0; i < text.Length; i++)
        {
            var rest = text.AsSpan(i);
            if (!inAction)
            {
                if (rest.StartsWith("{%{") && rest.IndexOf("}%}") is > 0 and var escaped)
                    i += escaped;
                else if (rest.StartsWith("{{/*") || rest.StartsWith("{{- /*"))
                    return true;
                else if (rest.StartsWith("{{"))
                    (inAction, i) = (true, i + 1);
            }
            else if (rest.StartsWith("}}"))
                inAction = false;
            else if (rest[0] is '"' or '\'' or '`')
                i = EndOfString(text, i);
            else if (rest is ['.', not ('.' or (>= '0' and <= '9')), ..] && StartsOperand(text[i - 1]))
                return true;
        }
        return false;
    }

    private static bool StartsOperand(char before) =>
        char.IsWhiteSpace(before) || before is '{' or '(' or '|' or '=' or '$';

    private static int EndOfString(string text, int start)
    {
        var i = start + 1;
        while (i < text.Length && text[i] != text[start])
            i += text[i] == '\\' && text[start] != '`' ? 2 : 1;
        return i;
    }
}
