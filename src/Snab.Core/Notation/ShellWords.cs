using System.Text;

namespace Snab.Core.Notation;

/// <summary>Words as a POSIX shell quotes and splits them.</summary>
internal static class ShellWords
{
    /// <summary>One word for any POSIX shell.</summary>
    public static string Quote(string text) => IsPlain(text) ? text : $"'{text.Replace("'", @"'\''")}'";

    /// <summary>One word for bash, spelled as go-task spells it.</summary>
    public static string QuoteBriefly(string text)
    {
        if (text.Any(char.IsControl))
            return $"$'{string.Concat(text.Select(EscapeControl))}'";
        if (text != "" && !text.AsSpan().ContainsAny(";\"'()$|&><` \\#{~*?[=") && !ShellNames.IsKeyword(text))
            return text;
        return text.Contains('\'') ? $"\"{EscapeForDoubleQuotes(text)}\"" : $"'{text}'";
    }

    public static string EscapeForDoubleQuotes(string text) =>
        string.Concat(text.Select(c => c is '"' or '\\' or '`' or '$' ? $"\\{c}" : $"{c}"));

    public static bool IsPlainCharacter(char c) =>
        char.IsLetterOrDigit(c) || c is '_' or '-' or '.' or '/' or ':' or ',' or '+' or '@' or '%';

    /// <summary>Splits at blanks and removes quotes, expanding nothing. Null when a quote stays open.</summary>
    public static List<string>? Split(string line)
    {
        var typed = TypedLine.Read(line);
        if (typed.OpenQuote != '\0')
            return null;
        return typed.EndsInWord ? [.. typed.Finished, typed.Current] : typed.Finished;
    }

    /// <summary>Fills in <c>$NAME</c>, <c>${NAME}</c> and <c>${NAME:-default}</c>.</summary>
    public static string ExpandVariables(string text, Func<string, string?> valueOf)
    {
        if (!text.Contains('$'))
            return text;
        var result = new StringBuilder();
        for (var i = 0; i < text.Length; )
        {
            var (value, length) = text[i] == '$' ? ExpandOne(text.AsSpan(i), valueOf) : (text[i].ToString(), 1);
            result.Append(value);
            i += length;
        }
        return result.ToString();
    }

    /// <summary>The value of the reference at the start of <paramref name="rest"/>, and the reference's length.</summary>
    private static (string Value, int Length) ExpandOne(ReadOnlySpan<char> rest, Func<string, string?> valueOf)
    {
        if (rest is [_, '{', ..] && rest.IndexOf('}') is > 2 and var end)
        {
            var parts = rest[2..end].ToString().Split(":-", 2);
            return (valueOf(parts[0]) is { Length: > 0 } value ? value : parts.ElementAtOrDefault(1) ?? "", end + 1);
        }
        var length = ShellNames.NameLength(rest[1..]);
        return length == 0 ? ("$", 1) : (valueOf(rest.Slice(1, length).ToString()) ?? "", length + 1);
    }

    private static bool IsPlain(string text) => text != "" && text.All(IsPlainCharacter) && !ShellNames.IsKeyword(text);

    private static string EscapeControl(char c) =>
        c switch
        {
            '\'' or '\\' => $"\\{c}",
            '\n' => @"\n",
            '\t' => @"\t",
            '\r' => @"\r",
            < ' ' or '\x7F' => $"\\x{(int)c:x2}",
            _ => $"{c}",
        };
}
