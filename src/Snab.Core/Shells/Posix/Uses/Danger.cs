using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>What the values that reach one script could do, alone or together, in a place that evaluates them.</summary>
/// <param name="values">All of them, whether they are in its text or only in its environment.</param>
/// <param name="words">The script's words that hold values, with those in place.</param>
internal sealed class Danger(IReadOnlyList<string> values, IEnumerable<string> words)
{
    private const string HarmlessPunctuation = " \t_-./:,+@%=#!?*^~'\"[]{})";

    private bool? _hasTarget;

    /// <summary>Whether some value would run a command if arithmetic were to take it from a variable.</summary>
    private bool HasTarget =>
        _hasTarget ??=
            values.Any(text => HidesInSubscript(text) || CompletesSubscript(text)) || words.Any(HidesInSubscript);

    /// <summary>Without any of the characters that start an expansion or end a command, it runs nothing by itself.</summary>
    public static bool IsHarmless(string text)
    {
        foreach (var c in text)
        {
            if (char.IsAscii(c) && !char.IsAsciiLetterOrDigit(c) && !HarmlessPunctuation.Contains(c))
                return false;
        }
        return !text.Contains(ScriptDraft.VariablePrefix, StringComparison.Ordinal);
    }

    /// <summary>It reads the same in any quoting, and is no pattern.</summary>
    public static bool IsPlainWord(string text) =>
        text != "" && text.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' or '/');

    public static bool OpensSubscript(string text) => SubscriptAt(text) >= 0;

    /// <summary>Why the text cannot be used in that way, or null.</summary>
    /// <param name="before">The script's own character before it.</param>
    public string? Objection(string text, Use use, char before)
    {
        if (use == Use.Text || IsNumber(text))
            return null;
        return use switch
        {
            Use.Number => "the shell evaluates it as arithmetic, and it is not a number",
            Use.Reexpanded when text != "" && !text.All(ShellWords.IsPlainCharacter) =>
                "the shell expands it a second time, as it does a file's name after >&",
            Use.Name or Use.Unknown when !IsHarmless(text) =>
                "the shell may evaluate it, and it holds one of $ ` \\ ( ; & | < > or a control character",
            Use.ExpandedLater when HoldsSubstitution(text) || CompletesSubstitution(text, before) =>
                "it holds a command substitution, and may reach a place where the shell expands it again",
            _ when HidesInSubscript(text) || CompletesSubscript(text) =>
                "it holds a command in a subscript, which would run if it reached arithmetic or a variable's name",
            // Arithmetic evaluates the variable that a name stands for, and every value is in one.
            _ when text.Any(c => char.IsAsciiLetter(c) || c == '_') && HasTarget =>
                "it may be taken for a variable's name, and another value holds a command in a subscript, as a[$(…)] does",
            _ => null,
        };
    }

    private static bool IsNumber(string text)
    {
        var unsigned = text is ['+' or '-', .. var rest] ? rest : text;
        var isHexadecimal = unsigned is ['0', 'x' or 'X', _, ..] && unsigned[2..].All(char.IsAsciiHexDigit);
        return isHexadecimal || (!unsigned.StartsWith('-') && Numbers.IsPlainNumber(unsigned));
    }

    // In a prompt, \044 is a dollar sign and \140 a backtick.
    private static bool HoldsSubstitution(string text) =>
        @"` $( ${ $[ <( >( =( \04 \44 \140".Split(' ').Any(text.Contains) || HidesInSubscript(text);

    private static int SubscriptAt(string text)
    {
        var at = text.IndexOf('[');
        while (at == 0 || (at > 0 && !ShellNames.IsNameCharacter(text[at - 1]) && text[at - 1] != ScriptDraft.Mark))
            at = text.IndexOf('[', at + 1);
        return at;
    }

    private static bool HidesInSubscript(string text)
    {
        // At the very start, the name may come from another value.
        var start = text is ['[', '$' or '`', ..] ? 0 : SubscriptAt(text);
        var (depth, mayBeQuoted) = (0, false);
        foreach (var c in start < 0 ? "" : text.AsSpan(start))
        {
            if (depth > 0 && c is '$' or '`')
                return true;
            // A quoted bracket closes nothing.
            mayBeQuoted |= depth > 0 && c is '\'' or '"' or '\\';
            if (c == '[')
                depth++;
            else if (c == ']' && depth > 0 && !mayBeQuoted)
                depth--;
        }
        return false;
    }

    private bool CompletesSubscript(string text) =>
        (HoldsSubstitution(text) || CompletesSubstitution(text, ' '))
        && values.Any(other => OpensSubscript(other) && other.LastIndexOf('[') > other.LastIndexOf(']'));

    private bool CompletesSubstitution(string text, char before) =>
        text is ['(' or '{' or '[', ..]
        && (before is '$' or '<' or '>' || values.Any(other => other is [.., '$' or '<' or '>']));
}
