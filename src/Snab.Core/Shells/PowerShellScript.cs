using Snab.Core.Model;
using Snab.Core.Templates;

namespace Snab.Core.Shells;

/// <summary>Puts values into a PowerShell script, each as a reference inside double quotes.</summary>
internal sealed class PowerShellScript
{
    private const string SingleQuotes = "'\u2018\u2019\u201A\u201B";
    private const string DoubleQuotes = "\"\u201C\u201D\u201E";

    private readonly ScriptDraft _draft;
    private readonly ScriptCursor _cursor;
    private readonly List<Edit> _edits = [];
    private readonly HashSet<int> _placed = [];

    private PowerShellScript(ScriptDraft draft) => (_draft, _cursor) = (draft, new ScriptCursor(draft.Text));

    public static Script Compose(ScriptDraft draft)
    {
        var script = new PowerShellScript(draft);
        if (draft.Values.Count > 0)
            script.Scan();
        List<Edit> shown = [];
        foreach (var (position, value) in script._draft.Values)
        {
            if (!script._placed.Contains(position))
                throw ScriptDraft.Refusal(value, "a value cannot be kept as text at this place in a PowerShell cmd");
            shown.Add(new Edit(position, 1, value.IsSecret ? Piece.Mask : value.Text));
        }
        return script._draft.Finish(script._edits, shown);
    }

    public static string Quote(string text) =>
        $"'{string.Concat(text.Select(c => SingleQuotes.Contains(c) ? $"{c}{c}" : $"{c}"))}'";

    private static bool EndsWord(char c) => char.IsWhiteSpace(c) || "(){};,|&".Contains(c);

    private void Scan()
    {
        try
        {
            ScanCode(stopsAtParenthesis: false);
        }
        catch (ScannerLostException)
        {
            _placed.Clear();
        }
    }

    private void ScanCode(bool stopsAtParenthesis)
    {
        using var level = _cursor.Nested();
        var depth = 0;
        while (_cursor.Rest is [var c, ..])
        {
            if (c is '(' or ')')
                depth += c == '(' ? 1 : -1;
            if (_cursor.Rest is ['#', ..] or ['<', '#', ..])
                ScanComment();
            else if (EndsWord(c))
                _cursor.At++;
            else
                ScanWord();
            if (depth < 0 && stopsAtParenthesis)
                return;
        }
        if (depth != 0 || stopsAtParenthesis)
            throw _cursor.Lost();
    }

    private void ScanComment()
    {
        var end =
            _cursor.Rest[0] == '#' ? _cursor.Find('\n')
            : _cursor.Rest.IndexOf("#>") is > 0 and var close ? _cursor.At + close + 2
            : _cursor.End;
        for (; _cursor.At < end; _cursor.At++)
        {
            if (_cursor.Rest[0] == ScriptDraft.Mark)
                Replace("");
        }
    }

    private void ScanWord()
    {
        var length = 0;
        while (length < _cursor.Rest.Length && !EndsWord(_cursor.Rest[length]))
            length++;
        var word = _cursor.Rest[..length].ToString();
        // After --% the rest of the line goes to the program as it is written.
        if (word == "--%")
            _cursor.At = _cursor.Find('\n');
        // $name=value is an assignment, and what follows the = is a word of its own.
        else if (
            word is ['$', ..]
            && word.IndexOf('=') is > 1 and var equals
            && word[1..equals].All(ShellWords.IsPlainCharacter)
        )
            _cursor.At += equals + 1;
        else if (
            word.Contains(ScriptDraft.Mark)
            && word.All(c => c is ScriptDraft.Mark or '=' or '\\' || ShellWords.IsPlainCharacter(c))
        )
            QuoteWord(word);
        else
            ScanQuotesInWord();
    }

    private void QuoteWord(string word)
    {
        if (word.Length == 1)
        {
            var value = _draft.Values[_cursor.At];
            string Item(string item) => IsNumber(value, item) ? item : $"\"{Reference(item)}\"";
            Replace(string.Join(' ', value.Words.Select(Item)));
            _cursor.At++;
            return;
        }
        if (IsRange(word))
        {
            for (var end = _cursor.At + word.Length; _cursor.At < end; _cursor.At++)
            {
                if (_draft.Values.TryGetValue(_cursor.At, out var bound))
                    Replace(bound.Text);
            }
            return;
        }
        _edits.Add(new Edit(_cursor.At, 0, "\""));
        for (var end = _cursor.At + word.Length; _cursor.At < end; _cursor.At++)
            PlaceValue();
        _edits.Add(new Edit(_cursor.At, 0, "\""));
    }

    // In quotes a number would be text, which + joins. Text counts only where it prints back as it was typed.
    private static bool IsNumber(TextPiece value, string text)
    {
        var isInteger = Numbers.IsDigits(text) && text.Length < 10 && (text == "0" || text[0] != '0');
        return !value.IsSecret && (isInteger || value.Data is long or double && Numbers.IsPlainNumber(text));
    }

    // As in 1..n.
    private bool IsRange(string word)
    {
        bool IsBound(string bound, int offset) =>
            Numbers.IsDigits(bound)
            || (
                bound is [ScriptDraft.Mark]
                && _draft.Values[_cursor.At + offset] is var value
                && IsNumber(value, value.Text)
            );
        return word.Split("..") is [var first, var last] && IsBound(first, 0) && IsBound(last, first.Length + 2);
    }

    private void ScanQuotesInWord()
    {
        while (_cursor.Rest is [var c, ..] && !EndsWord(c))
        {
            if (TrySkipBracedName())
                continue;
            var isHereString = _cursor.Rest is ['@', '\'' or '"', .. var rest] && rest.TrimStart(" \t\r") is ['\n', ..];
            _cursor.At += isHereString ? 1 : 0;
            if (SingleQuotes.Contains(_cursor.Rest[0]))
                ScanLiteral(isHereString);
            else if (DoubleQuotes.Contains(_cursor.Rest[0]))
                ScanExpanding(isHereString);
            else
                _cursor.At += c == '`' ? 2 : 1;
        }
    }

    // Single quotes expand nothing, so text that holds a value is respelled in double quotes.
    private void ScanLiteral(bool isHereString)
    {
        var start = _cursor.At++;
        List<Edit> respelling = [new Edit(start, 1, "\"")];
        var holdsValue = false;
        while (_cursor.Next is var c && !IsClosing(SingleQuotes, isHereString))
        {
            var isDoubled = !isHereString && SingleQuotes.Contains(c);
            holdsValue |= PlaceValue();
            if (isDoubled)
                respelling.Add(new Edit(_cursor.At++, 1, ""));
            else if (c == '$')
                respelling.Add(new Edit(_cursor.At, 1, "`$"));
            // Inside "$( )" an escaped quote loses its escape, so these go the way of values.
            else if (c == '`' || DoubleQuotes.Contains(c))
                respelling.Add(new Edit(_cursor.At, 1, Reference($"{c}")));
            _cursor.At++;
        }
        if (holdsValue)
            _edits.AddRange([.. respelling, new Edit(_cursor.At, 1, "\"")]);
        _cursor.At++;
    }

    private void ScanExpanding(bool isHereString)
    {
        _cursor.At++;
        while (_cursor.Next is var c && !IsClosing(DoubleQuotes, isHereString))
        {
            if (_cursor.Rest is ['$', '(', ..])
            {
                _cursor.At += 2;
                ScanCode(stopsAtParenthesis: true);
                continue;
            }
            if (TrySkipBracedName())
                continue;
            if (_cursor.Rest is ['$', ScriptDraft.Mark, ..])
                _edits.Add(new Edit(_cursor.At, 1, "`$"));
            PlaceValue();
            _cursor.At += c == '`' || (!isHereString && DoubleQuotes.Contains(c)) ? 2 : 1;
        }
        _cursor.At++;
    }

    // Nothing inside ${ } is expanded or quoted.
    private bool TrySkipBracedName()
    {
        if (!_cursor.Sees("${"))
            return false;
        _cursor.At = _cursor.Find('}');
        _cursor.Expect("}");
        return true;
    }

    private bool IsClosing(string quotes, bool isHereString) =>
        quotes.Contains(_cursor.Rest[0])
        && (
            isHereString
                ? _cursor.Text[_cursor.At - 1] == '\n' && _cursor.Rest is [_, '@', ..]
                : !(_cursor.Rest is [_, var next, ..] && quotes.Contains(next))
        );

    private bool PlaceValue()
    {
        if (!_draft.Values.TryGetValue(_cursor.At, out var value))
            return false;
        Replace(Reference(value.Text));
        return true;
    }

    private void Replace(string code)
    {
        _edits.Add(new Edit(_cursor.At, 1, code));
        _placed.Add(_cursor.At);
    }

    private string Reference(string text)
    {
        var name = _draft.Store(text);
        return _draft.IsInEnvironment(name) ? $"${{env:{name}}}" : $"${{script:{name}}}";
    }
}
