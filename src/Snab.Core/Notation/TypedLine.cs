using System.Text;

namespace Snab.Core.Notation;

/// <summary>A command line up to the cursor, unquoted.</summary>
/// <param name="OpenQuote">The quote that the cursor is inside, or NUL.</param>
internal sealed record TypedLine(List<string> Finished, string Current, char OpenQuote, bool EndsInWord)
{
    public static TypedLine Read(string line, bool isPowerShell = false)
    {
        List<string> words = [];
        var (word, inWord, quote, escape) = (new StringBuilder(), false, '\0', isPowerShell ? '`' : '\\');
        for (var i = 0; i < line.Length; i++)
        {
            var c = line[i];
            var isBlank = quote == '\0' && char.IsWhiteSpace(c);
            if (isBlank && inWord)
                words.Add(word.ToString());
            if (isBlank)
                word.Clear();
            else if (c == quote && isPowerShell && line.AsSpan(i + 1).StartsWith(c))
                word.Append(line[++i]);
            else if (c == quote || (quote == '\0' && c is '"' or '\''))
                quote = c == quote ? '\0' : c;
            else if (
                c == escape
                && i + 1 < line.Length
                && (quote == '\0' || (quote == '"' && line[i + 1] is '"' or '\\' or '$' or '`'))
            )
                word.Append(line[++i]);
            else
                word.Append(c);
            inWord = !isBlank;
        }
        return new TypedLine(words, word.ToString(), quote, inWord);
    }

    /// <summary>What to type at the cursor, in a POSIX shell, so that the current word becomes <paramref name="word"/>.</summary>
    public string Continuation(string word)
    {
        var rest = word[Math.Min(Current.Length, word.Length)..];
        if (OpenQuote == '\'')
            return rest.Replace("'", @"'\''");
        if (OpenQuote == '"')
            return ShellWords.EscapeForDoubleQuotes(rest).Replace("!", "\"\\!\"");
        var home = rest.StartsWith("~/", StringComparison.Ordinal) ? "~" : "";
        return home
            + string.Concat(
                rest[home.Length..].Select(c => ShellWords.IsPlainCharacter(c) || c == '=' ? $"{c}" : $"\\{c}")
            );
    }
}
