namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>Walks through the pattern or the default in a <c>${ }</c>, where quoting has rules of its own.</summary>
/// <param name="isQuoted">The expansion stands in double quotes or a here-document.</param>
internal sealed class OperandScanner(WordScanner words, bool isQuoted, bool isPattern)
{
    private readonly ScannedScript _script = words.Script;
    private readonly ScriptCursor _cursor = words.Script.Cursor;

    // In a here-document, dash takes even a quoted pattern for a pattern.
    private bool _isUnclear = isPattern && words.IsInDocument && words.Script.Shell == PosixShell.Sh;

    /// <summary>Moves past the closing brace.</summary>
    public void Scan()
    {
        var firstSlot = _script.Slots.Count;
        for (var braces = 0; _cursor.Next != '}' || braces > 0; )
        {
            if (isQuoted)
            {
                ScanQuoted();
                continue;
            }
            if (_script.IsZsh && _cursor.Next is '{' or '}')
                braces += _cursor.Next == '{' ? 1 : -1;
            words.ScanUnquoted(Place.BareWord);
        }
        _cursor.At++;
        foreach (var slot in _script.Slots[firstSlot..])
        {
            if (_isUnclear && slot.Place != Place.Syntax)
                slot.Place = Place.Unknown;
        }
    }

    private void ScanQuoted()
    {
        var hasRealQuotes = isPattern && !_script.IsZsh;
        if (_cursor.Rest is ['\\', not ScriptDraft.Mark, ..])
            words.AddLiteral(2);
        else if (_cursor.Take("\""))
            words.ScanDoubleQuoted();
        else if (_cursor.Next == '\'' && !hasRealQuotes)
            ScanDoubtfulQuote();
        else if (!hasRealQuotes)
            words.ScanExpanding();
        else if (!new ExpansionScanner(words, isQuoted).TryScan())
            words.ScanUnquoted(Place.BareWord);
    }

    // Here a single quote is text, but bash still pairs it when it looks for the end.
    private void ScanDoubtfulQuote()
    {
        words.AddLiteral(1);
        _isUnclear |= isPattern;
        if (_script.Shell != PosixShell.Bash)
            return;
        while (_cursor.Next != '\'')
        {
            if (_cursor.Next is '"' or '}')
                throw _cursor.Lost();
            words.ScanExpanding();
        }
        words.AddLiteral(1);
    }
}
