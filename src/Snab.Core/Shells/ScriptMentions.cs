using Snab.Core.Notation;

namespace Snab.Core.Shells;

/// <summary>What a script's text shows that it reads, itself or through a program such as <c>printenv</c>.</summary>
internal sealed class ScriptMentions(string script)
{
    public bool Reads(string variable)
    {
        // A lower-case name is more often an ordinary word, as in `git config user.name`.
        var needsDollar = !variable.Any(char.IsAsciiLetterUpper);
        for (var at = Next(variable, 0); at >= 0; at = Next(variable, at + 1))
        {
            var before = script.AsSpan(0, at);
            var after = script.AsSpan(at + variable.Length);
            var isWhole = !EndsInName(before) && (after.IsEmpty || !ShellNames.IsNameCharacter(after[0]));
            if (isWhole && (!needsDollar || before.EndsWith("$") || before.EndsWith("${")))
                return true;
        }
        return false;
    }

    /// <summary>Whether it has <c>$1</c> or <c>$@</c> outside single quotes, where they are more likely awk's.</summary>
    public bool ReadsArguments()
    {
        var quote = '\0';
        for (var at = 0; at < script.Length; at++)
        {
            var c = script[at];
            if (c == quote)
                quote = '\0';
            else if (quote == '\0' && c is '"' or '\'')
                quote = c;
            else if (c == '$' && quote != '\'' && NamesArgument(script.AsSpan(at + 1).TrimStart('{')))
                return true;
        }
        return false;
    }

    private static bool NamesArgument(ReadOnlySpan<char> text) => text is ['@' or '*' or (>= '1' and <= '9'), ..];

    private static bool EndsInName(ReadOnlySpan<char> text) => !text.IsEmpty && ShellNames.IsNameCharacter(text[^1]);

    private int Next(string variable, int from) =>
        variable == "" ? -1 : script.IndexOf(variable, from, StringComparison.Ordinal);
}
