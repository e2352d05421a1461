namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>Walks through one word's quotes, noting the place of each value.</summary>
internal sealed class WordScanner(ScannedScript script, Word word)
{
    private const string Leads = "$\\";

    private readonly ScriptCursor _cursor = script.Cursor;

    public ScannedScript Script => script;

    public Word Word => word;

    public bool IsInDocument { get; init; }

    public static bool EndsWord(char c) => c is ' ' or '\t' or '\n' or ';' or '&' or '|' or '(' or ')' or '<' or '>';

    /// <summary>Reads the word at the cursor, which must not be empty.</summary>
    /// <param name="isPattern">It is matched against text and not against files.</param>
    public static Word Read(ScannedScript script, bool isPattern = false)
    {
        var word = script.ReadWord(word => new WordScanner(script, word).ScanRest(isPattern));
        return word.Text == "" ? throw script.Cursor.Lost() : word;
    }

    /// <summary>Reads what follows <c>=~</c>, in which parentheses and bars are part of the word.</summary>
    public static Word ReadRegex(ScannedScript script) =>
        script.ReadWord(word => new WordScanner(script, word).ScanRegex());

    /// <summary>Reads arithmetic or a subscript up to the <paramref name="close"/> that ends it, and moves past that.</summary>
    public static Word ReadBracketed(ScannedScript script, char open, char close)
    {
        using var level = script.Cursor.Nested();
        var word = script.ReadWord(word => new WordScanner(script, word).ScanBalanced(open, close, Place.Expanding));
        script.Cursor.At++;
        return word;
    }

    /// <summary>Reads <c>(( ))</c> if the two parentheses at the cursor open that, and not two subshells.</summary>
    public static bool TryReadArithmetic(ScannedScript script)
    {
        var cursor = script.Cursor;
        if (!cursor.Sees("((") || Brackets.After(cursor.Rest[1..], '(', ')') is not [')', ..])
            return false;
        cursor.At += 2;
        ReadBracketed(script, '(', ')').UseAs(Use.Number);
        cursor.Expect(")");
        return true;
    }

    /// <summary>Whether a word starts here, though the character usually ends one.</summary>
    public static bool SeesWordBracket(ScannedScript script) =>
        script.Cursor.Rest is ['<' or '>', '(', ..] || (script.IsZsh && NumberGlobLength(script.Cursor.Rest) > 0);

    public void ScanRest(bool isPattern = false)
    {
        while (_cursor.Rest is [var c, ..])
        {
            if (TryScanProcessSubstitution() || TryScanGroup(isPattern))
                continue;
            if (script.IsZsh && NumberGlobLength(_cursor.Rest) is > 0 and var length)
                AddLiteral(length);
            else if (EndsWord(c))
                return;
            else
                ScanUnquoted(Place.Bare);
        }
    }

    /// <summary>One character, quoted stretch or expansion outside quotes.</summary>
    public void ScanUnquoted(Place place)
    {
        if (TakeSlot(place) is not null || new ExpansionScanner(this, isQuoted: false).TryScan())
            return;
        if (_cursor.Take("'"))
            ScanSingleQuoted();
        else if (_cursor.Take("$'"))
            ScanDollarQuoted();
        else if (_cursor.Take("\"") || (!script.IsZsh && _cursor.Take("$\"")))
            ScanDoubleQuoted();
        else if (_cursor.Take("\\\n"))
            return;
        else
        {
            _cursor.At += _cursor.Rest is ['\\', _, ..] ? 1 : 0;
            AddLiteral(1);
        }
    }

    /// <summary>One character or expansion inside double quotes or a here-document.</summary>
    public void ScanExpanding()
    {
        if (TakeSlot(Place.Expanding) is { } slot)
            slot.IsInDoubleQuotes = !IsInDocument;
        else if (!new ExpansionScanner(this, isQuoted: true).TryScan() && !_cursor.Take("\\\n"))
        {
            _cursor.At += _cursor.Rest is ['\\', '$' or '`' or '"' or '\\', ..] ? 1 : 0;
            AddLiteral(1);
        }
    }

    /// <summary>The rest of a double-quoted stretch, with its closing quote.</summary>
    public void ScanDoubleQuoted()
    {
        while (!_cursor.Take("\""))
            ScanExpanding();
    }

    public void AddLiteral(int length)
    {
        for (var i = 0; i < length; i++, _cursor.At++)
            word.Outline.Append(_cursor.Next);
    }

    // zsh's <1-10>.
    private static int NumberGlobLength(ReadOnlySpan<char> text)
    {
        if (text is not ['<', .. var inside] || inside.TrimStart("0123456789") is not ['-', .. var upper])
            return 0;
        return upper.TrimStart("0123456789") is ['>', .. var rest] ? text.Length - rest.Length : 0;
    }

    private Slot? TakeSlot(Place place, string leads = Leads)
    {
        if (script.TakeSlot(place, leads) is not { } slot)
            return null;
        word.Slots.Add(slot);
        word.Outline.Append(ScriptDraft.Mark);
        return slot;
    }

    private void ScanSingleQuoted()
    {
        while (!_cursor.Take("'"))
        {
            if (TakeSlot(Place.SingleQuotes, leads: "") is null)
                AddLiteral(1);
        }
    }

    // dash has no $'…', and reads a dollar sign and ordinary quotes.
    private void ScanDollarQuoted()
    {
        var isSh = script.Shell == PosixShell.Sh;
        while (!_cursor.Take("'"))
        {
            if (TakeSlot(isSh ? Place.Unknown : Place.DollarQuotes, isSh ? "" : "\\") is not null)
                continue;
            if (isSh && _cursor.Sees("\\'"))
                throw _cursor.Lost();
            if (_cursor.Rest is ['\\', not ScriptDraft.Mark, ..])
            {
                word.Outline.Append(Word.Unknown);
                _cursor.At += 2;
            }
            else
                AddLiteral(1);
        }
    }

    private bool TryScanProcessSubstitution()
    {
        var isZshFile = script.IsZsh && _cursor.At == word.Start && _cursor.Sees("=(");
        if (!isZshFile && _cursor.Rest is not ['<' or '>', '(', ..])
            return false;
        _cursor.At += 2;
        CommandScanner.ScanSubstitution(script);
        word.Outline.Append('/');
        return true;
    }

    // A pattern's parentheses: @(a|b) in bash, and (a|b) in zsh.
    private bool TryScanGroup(bool isPattern)
    {
        var opens = script.IsZsh
            ? _cursor.Rest is ['(', not ')', ..]
            : _cursor.Rest is ['@' or '!' or '*' or '+' or '?', '(', ..];
        if (!opens)
            return false;
        AddLiteral(script.IsZsh ? 1 : 2);
        var (start, firstSlot) = (_cursor.At, script.Slots.Count);
        ScanBalanced('(', ')', Place.BareWord);
        var inside = _cursor.Text.AsSpan(start, _cursor.At - start);
        var isAlternatives = isPattern || (inside.Contains('|') && !inside.ContainsAny("'\"\\$"));
        // zsh's glob qualifiers can hold code.
        if (script.IsZsh && (!isAlternatives || inside.StartsWith("#q")))
            script.Slots[firstSlot..].ForEach(slot => slot.UseAs(Use.Number));
        AddLiteral(1);
        return true;
    }

    private void ScanRegex()
    {
        while (_cursor.Rest is [var c, ..] && (c is '(' or '|' || !EndsWord(c)))
        {
            ScanUnquoted(Place.BareWord);
            if (c != '(')
                continue;
            ScanBalanced('(', ')', Place.BareWord);
            AddLiteral(1);
        }
        word.Slots.ForEach(slot => slot.IsInRegex = script.IsZsh);
    }

    private void ScanBalanced(char open, char close, Place place)
    {
        for (var depth = 0; _cursor.Next != close || depth > 0; ScanUnquoted(place))
        {
            if (_cursor.Next == open)
                depth++;
            else if (_cursor.Next == close)
                depth--;
        }
    }
}
