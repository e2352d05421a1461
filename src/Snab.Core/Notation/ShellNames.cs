namespace Snab.Core.Notation;

/// <summary>The words that bash treats as its own.</summary>
internal static class ShellNames
{
    private const string Keywords =
        " ! [[ ]] case coproc do done elif else esac fi for function if in select then time until while { } ";

    private const string Builtins =
        " . : [ alias bg bind break builtin caller cd command compgen complete compopt continue declare dirs disown"
        + " echo enable eval exec exit export false fc fg getopts hash help history jobs kill let local logout"
        + " mapfile popd printf pushd pwd read readarray readonly return set shift shopt source suspend test times"
        + " trap true type typeset ulimit umask unalias unset wait ";

    public static bool IsKeyword(string word) => IsIn(Keywords, word);

    public static bool IsBuiltin(string word) => IsIn(Builtins, word);

    public static bool IsNameCharacter(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    /// <summary>How many of the first characters make a variable's name.</summary>
    public static int NameLength(ReadOnlySpan<char> text)
    {
        if (text is [>= '0' and <= '9', ..])
            return 0;
        var length = 0;
        while (length < text.Length && IsNameCharacter(text[length]))
            length++;
        return length;
    }

    /// <summary>Every stretch of the text that could be a variable's name.</summary>
    public static IEnumerable<string> NamesIn(string text)
    {
        for (var at = 0; at < text.Length; at++)
        {
            var length = NameLength(text.AsSpan(at));
            if (length > 0)
                yield return text.Substring(at, length);
            at += length;
        }
    }

    /// <param name="words">Each with a space on either side.</param>
    public static bool IsIn(string words, string word) =>
        !word.Contains(' ') && words.Contains($" {word} ", StringComparison.Ordinal);
}
