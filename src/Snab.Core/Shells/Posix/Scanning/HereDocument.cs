using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>A here-document whose body has not been reached yet.</summary>
/// <param name="inputs">Those of its command, which the body joins.</param>
internal sealed class HereDocument(ScannedScript script, Word delimiter, bool stripsTabs, List<Word> inputs)
{
    private readonly ScriptCursor _cursor = script.Cursor;
    private readonly bool _isQuoted = delimiter.Text.AsSpan().ContainsAny("'\"\\");

    public void ScanBody()
    {
        if (delimiter.AllSlots.Count > 0)
        {
            delimiter.AllSlots.ForEach(slot => slot.Place = Place.Syntax);
            _cursor.At = delimiter.Start;
            throw _cursor.Lost();
        }
        var (bodyEnd, lineEnd) = FindEnd(string.Concat(ShellWords.Split(delimiter.Text) ?? []));
        using (_cursor.Nested(bodyEnd))
        {
            if (!_isQuoted)
            {
                inputs.Add(script.ReadWord(ScanExpanding));
                inputs[^1].UseAs(Use.Text);
            }
            else if (_cursor.Rest.Contains(ScriptDraft.Mark))
                Unquote(lineEnd);
        }
        _cursor.At = Math.Min(lineEnd + 1, _cursor.End);
    }

    private (int BodyEnd, int LineEnd) FindEnd(string endWord)
    {
        string? continued = null;
        for (var start = _cursor.At; start < _cursor.End; )
        {
            var rest = _cursor.Text.AsSpan(start, _cursor.End - start);
            var line = rest.IndexOf('\n') is >= 0 and var length ? rest[..length] : rest;
            var text = continued + (stripsTabs ? line.TrimStart('\t') : line).ToString();
            // Shells differ on whether lines that a backslash joins can make the delimiter.
            if (text == endWord)
                return continued is null ? (start, start + line.Length) : throw _cursor.Lost();
            var isContinued = !_isQuoted && (line.Length - line.TrimEnd('\\').Length) % 2 == 1;
            continued = isContinued ? text[..^1] : null;
            start += line.Length + 1;
        }
        return (_cursor.End, _cursor.End);
    }

    private void ScanExpanding(Word body)
    {
        var words = new WordScanner(script, body) { IsInDocument = true };
        while (!_cursor.Rest.IsEmpty)
            words.ScanExpanding();
    }

    // A quoted here-document expands nothing, so it is respelled as an unquoted one with the same text.
    private void Unquote(int lineEnd)
    {
        var endWord = "SNAB_END";
        while (_cursor.Text.Contains(endWord, StringComparison.Ordinal))
            endWord += "_";
        script.Edits.Add(new Edit(delimiter.Start, delimiter.Text.Length, endWord));
        var (body, firstSlot) = (new Word(_cursor.At), script.Slots.Count);
        body.Outline.Append(_cursor.Rest);
        while (_cursor.Rest is [var c, ..])
        {
            if (script.TakeSlot(Place.Expanding) is not null)
                continue;
            if (c is '$' or '`' or '\\')
                script.Edits.Add(new Edit(_cursor.At, 1, $"\\{c}"));
            _cursor.At++;
        }
        body.Slots.AddRange(script.Slots[firstSlot..]);
        inputs.Add(body);
        if (lineEnd > _cursor.End)
            script.Edits.Add(new Edit(_cursor.End, lineEnd - _cursor.End, endWord));
    }
}
