using System.Text;

namespace Snab.Core.Loading.Imports;

/// <param name="Operator">Such as <c>:=</c>, or the word <c>define</c> or <c>undefine</c>.</param>
internal sealed record MakeAssignment(string Name, string Operator, string Value)
{
    public const string Define = "define";
}

/// <summary>A Makefile's line that is no recipe, taken apart as GNU make does, but with nothing expanded.</summary>
internal sealed class MakefileLine
{
    /// <summary>Stands for each character of a reference, since a colon, = or # in there belongs to the reference.</summary>
    public const char Masked = '$';

    private static readonly char[] Blanks = [' ', '\t'];
    private static readonly string[] Operators = ["=", ":=", "::=", ":::=", "+=", "?=", "!="];

    // The text before any comment.
    private readonly string _code;

    public MakefileLine(string text)
    {
        var masked = MaskReferences(text);
        var comment = IndexOfUnescaped(masked, "#");
        _code = masked[..comment].TrimStart(Blanks);
        Remainder = text[IndexOfUnescaped(masked, ":#")..];
        FirstWord = SplitWord(_code).Word;
    }

    /// <summary>Empty for a comment or a blank line.</summary>
    public string FirstWord { get; }

    /// <summary>What follows the targets, with the comment.</summary>
    public string Remainder { get; }

    public bool IsConditional => FirstWord is "ifeq" or "ifneq" or "ifdef" or "ifndef" or "else" or "endif";

    public bool IsDirective =>
        IsConditional
        || FirstWord is "include" or "-include" or "sinclude" or "export" or "unexport" or "vpath" or "load" or "-load";

    public MakeAssignment? AsAssignment() => AssignmentIn(_code);

    /// <summary>The targets that can be asked for by name, if the line is a rule.</summary>
    public List<string> Targets()
    {
        var colon = IndexOfUnescaped(_code, ":;");
        if (colon == _code.Length || _code[colon] == ';')
            return [];
        // That sets a variable for the targets, and makes no rule.
        var after = _code[colon..].TrimStart(':');
        if (AssignmentIn(after[..IndexOfUnescaped(after, ";")]) is not null)
            return [];

        List<string> names = [];
        var isInArchive = false;
        foreach (var name in Names(_code[..colon].TrimEnd('&')))
        {
            isInArchive |= name.Contains('(');
            // make would take a name with = for a variable's setting.
            if (!isInArchive && !name.StartsWith('.') && !name.AsSpan().ContainsAny("%$*?)="))
                names.Add(name);
            isInArchive &= !name.EndsWith(')');
        }
        return names;
    }

    /// <summary>Whether an odd number of backslashes comes before this position.</summary>
    public static bool IsEscaped(string text, int at) => (at - text.AsSpan(0, at).TrimEnd('\\').Length) % 2 == 1;

    private static MakeAssignment? AssignmentIn(string code)
    {
        const int MaxModifiers = 4;
        code = code.TrimStart(Blanks);
        for (var modifiers = 0; modifiers <= MaxModifiers; modifiers++)
        {
            if (PlainAssignmentIn(code) is { } assignment)
                return assignment;
            (var word, code) = SplitWord(code);
            if (word is MakeAssignment.Define or "undefine")
                return new MakeAssignment(SplitWord(code).Word, word, "");
            if (word is not ("override" or "export" or "unexport" or "private"))
                break;
        }
        return null;
    }

    private static MakeAssignment? PlainAssignmentIn(string code)
    {
        var nameEnd = code.AsSpan().IndexOfAny(" \t:=");
        if (nameEnd < 0)
            return null;
        if (nameEnd > 0 && code[nameEnd] == '=' && code[nameEnd - 1] is '+' or '?' or '!')
            nameEnd--;
        var rest = code[nameEnd..].TrimStart(Blanks);
        var sign = Array.Find(Operators, known => rest.StartsWith(known, StringComparison.Ordinal));
        return sign is null ? null : new MakeAssignment(code[..nameEnd], sign, rest[sign.Length..].TrimStart(Blanks));
    }

    private static (string Word, string After) SplitWord(string code)
    {
        var end = code.IndexOfAny(Blanks);
        return end < 0 ? (code, "") : (code[..end], code[end..].TrimStart(Blanks));
    }

    // Backslashes are halved before a sign that they could escape, and are themselves anywhere else.
    private static IEnumerable<string> Names(string list)
    {
        var name = new StringBuilder();
        var backslashes = 0;
        foreach (var c in list + ' ')
        {
            var isEscaped = backslashes % 2 == 1;
            if (c is ' ' or '\t' or ':' or '#' or ';')
                name.Length -= (backslashes + 1) / 2;
            backslashes = c == '\\' ? backslashes + 1 : 0;
            if (c is not (' ' or '\t') || isEscaped)
                name.Append(c);
            else if (name.Length > 0)
            {
                yield return name.ToString();
                name.Clear();
            }
        }
    }

    /// <summary>The text's length when there is none.</summary>
    private static int IndexOfUnescaped(string text, string signs)
    {
        var at = 0;
        while (at < text.Length && (!signs.Contains(text[at]) || IsEscaped(text, at)))
            at++;
        return at;
    }

    private static string MaskReferences(string text)
    {
        var masked = text.ToCharArray();
        for (var at = text.IndexOf('$'); at >= 0; at = text.IndexOf('$', at))
        {
            var end = EndOfReference(text, at);
            masked.AsSpan(at..end).Fill(Masked);
            at = end;
        }
        return new string(masked);
    }

    private static int EndOfReference(string text, int dollar)
    {
        if (dollar + 1 == text.Length || text[dollar + 1] is not ('(' or '{'))
            return Math.Min(dollar + 2, text.Length);
        // make counts only the kind of bracket that opened it.
        var open = text[dollar + 1];
        var close = open == '(' ? ')' : '}';
        var depth = 0;
        for (var at = dollar + 1; at < text.Length; at++)
        {
            if (text[at] == open)
                depth++;
            else if (text[at] == close && --depth == 0)
                return at + 1;
        }
        return text.Length;
    }
}
