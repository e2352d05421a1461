namespace Snab.Core.Shells.Posix;

/// <summary>Walks through one word's quotes and expansions, noting the place of each value.</summary>
internal sealed class WordScanner(ScriptCursor cursor)
{
    private const string Leads = "$\\";

    public static bool EndsWord(char c) => c is ' ' or '\t' or '\n' or ';' or '&' or '|' or '(' or ')' or '<' or '>';

    /// <summary>Returns the word's own values, without those inside its substitutions.</summary>
    public List<Slot> ScanWord()
    {
        List<Slot> own = [];
        if (ShellNames.NameLength(cursor.Rest) is > 0 and var name && IsElementAssignment(cursor.Rest[name..]))
        {
            cursor.At += name + 1;
            ScanArithmetic('[', ']');
        }
        while (cursor.Rest is [var c, ..] && !EndsWord(c))
        {
            // An extended glob, such as @(a|b).
            if (cursor.Rest is ['@' or '!' or '*' or '+' or '?', '(', ..] && !cursor.Rest.StartsWith("!("))
                ScanGroup(own);
            else
                ScanUnquoted(Place.Bare, own);
        }
        return own;
    }

    /// <summary>Scans up to the <paramref name="close"/> that ends arithmetic already opened, and past it.</summary>
    public void ScanArithmetic(char open, char close, int depth = 1) => cursor.Nested(cursor.End, () =>
        {
            List<Slot> own = [];
            while (depth > 0 && cursor.Rest is [var c, ..])
            {
                depth +=
                    c == open ? 1
                    : c == close ? -1
                    : 0;
                ScanUnquoted(Place.Arithmetic, own);
            }
            own.ForEach(slot => slot.Use = WordUse.Number);
        });

    /// <summary>The inside of double quotes, or with <paramref name="place"/> a here-document's body.</summary>
    public void ScanExpanding(Place place, List<Slot> own)
    {
        while (cursor.Rest is [var c, ..] && (c != '"' || place == Place.HereDocument))
        {
            if (!TakeSlot(place, own) && !TryScanExpansion(own, isQuoted: true))
                cursor.At += c == '\\' ? 2 : 1;
        }
    }

    private static bool IsElementAssignment(ReadOnlySpan<char> rest) =>
        rest is ['[', ..]
        && rest.IndexOf(']') is > 0 and var close
        && rest[(close + 1)..] is ['=', ..] or ['+', '=', ..];

    private void ScanGroup(List<Slot> own)
    {
        cursor.At += 2;
        for (var depth = 1; depth > 0 && cursor.Rest is [var c, ..]; )
        {
            depth +=
                c == '(' ? 1
                : c == ')' ? -1
                : 0;
            ScanUnquoted(Place.BareWord, own);
        }
    }

    private bool TakeSlot(Place place, List<Slot> own, string leads = Leads)
    {
        var isSlot = cursor.TakeSlot(place, leads);
        if (isSlot)
            own.Add(cursor.Slots[^1]);
        return isSlot;
    }

    private void ScanUnquoted(Place place, List<Slot> own)
    {
        if (TakeSlot(place, own) || TryScanExpansion(own, isQuoted: false))
            return;
        switch (cursor.Rest)
        {
            case ['\'', ..]:
                cursor.At++;
                ScanLiteral(Place.SingleQuotes, own);
                break;
            case ['$', '\'', ..]:
                cursor.At += 2;
                ScanLiteral(Place.DollarQuotes, own);
                break;
            case ['"', ..]:
                cursor.At++;
                ScanExpanding(Place.DoubleQuotes, own);
                cursor.At++;
                break;
            default:
                cursor.At += cursor.Rest[0] == '\\' ? 2 : 1;
                break;
        }
    }

    private void ScanLiteral(Place place, List<Slot> own)
    {
        var escapes = place == Place.DollarQuotes;
        while (cursor.Rest is [not '\'' and var c, ..])
        {
            if (!TakeSlot(place, own, escapes ? "\\" : ""))
                cursor.At += escapes && c == '\\' ? 2 : 1;
        }
        cursor.At++;
    }

    private bool TryScanExpansion(List<Slot> own, bool isQuoted)
    {
        switch (cursor.Rest)
        {
            case ['$', '$', ..]:
                cursor.At += 2;
                return true;
            case ['$', '(', '(', ..]:
                cursor.At += 3;
                ScanArithmetic('(', ')', depth: 2);
                return true;
            case ['$', '[', ..]:
                cursor.At += 2;
                ScanArithmetic('[', ']');
                return true;
            case ['$', '(', ..]:
                cursor.At += 2;
                CommandScanner.ScanSubstitution(cursor);
                return true;
            case ['$', '{', ..]:
                cursor.At += 2;
                cursor.Nested(cursor.End, () => ScanParameter(own, isQuoted));
                return true;
            case ['`', ..]:
                ScanBackticks();
                return true;
            default:
                return false;
        }
    }

    private void ScanParameter(List<Slot> own, bool isQuoted)
    {
        cursor.At += cursor.Rest is ['#' or '!', not '}', ..] ? 1 : 0;
        var name = cursor.Rest.IndexOfAnyExcept("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
        cursor.At +=
            name > 0 ? name
            : cursor.Rest is ['@' or '*' or '#' or '?' or '$', ..] ? 1
            : 0;
        if (cursor.Rest is ['[', ..])
        {
            cursor.At++;
            ScanArithmetic('[', ']');
        }
        if (cursor.Rest is [':', not ('-' or '=' or '?' or '+'), ..])
        {
            ScanArithmetic('{', '}');
            return;
        }
        var takesWord = cursor.Rest is [':' or '-' or '=' or '?' or '+' or '#' or '%' or '/' or '^' or ',' or '}', ..];
        var first = cursor.Slots.Count;
        var isClear = takesWord;
        while (cursor.Rest is [not '}' and var c, ..])
        {
            // Shells disagree about quotes inside a quoted ${ }.
            isClear &= !(isQuoted && c is '\'' or '\\');
            if (isQuoted && c == '\'')
                cursor.At++;
            else
                ScanUnquoted(Place.BareWord, own);
        }
        cursor.At++;
        if (!isClear)
            cursor.Slots[first..].ForEach(slot => slot.Place = Place.Unsafe);
    }

    private void ScanBackticks()
    {
        var start = ++cursor.At;
        var end = start;
        while (end < cursor.End && cursor.Text[end] != '`')
            end += cursor.Text[end] == '\\' ? 2 : 1;
        end = Math.Min(end, cursor.End);
        // Backticks take away one level of backslashes, each shell in its own way.
        var inside = cursor.Text.AsSpan(start, end - start);
        if (inside.Contains('\\') || inside.Contains("<<", StringComparison.Ordinal))
            cursor.SkipTo(end, Place.Unsafe);
        else
            cursor.Nested(end, () => CommandScanner.ScanAll(cursor));
        cursor.At = end + 1;
    }
}
