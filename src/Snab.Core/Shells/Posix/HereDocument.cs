namespace Snab.Core.Shells.Posix;

/// <summary>A here-document whose body has not been reached yet.</summary>
internal sealed class HereDocument(Word delimiter, bool stripsTabs)
{
    public void ScanBody(ScriptCursor cursor)
    {
        delimiter.Slots.ForEach(slot => slot.Place = Place.Unsafe);
        var endWord = string.Concat(ShellWords.Split(delimiter.Text) ?? []);
        var (bodyEnd, lineEnd) = FindEnd(cursor, endWord);
        if (!delimiter.Text.AsSpan().ContainsAny("'\"\\"))
            cursor.Nested(bodyEnd, () => new WordScanner(cursor).ScanExpanding(Place.HereDocument, []));
        else if (cursor.Text.AsSpan(cursor.At, bodyEnd - cursor.At).Contains(Slot.Mark))
            Unquote(cursor, bodyEnd, lineEnd);
        cursor.At = Math.Min(lineEnd + 1, cursor.End);
    }

    private (int BodyEnd, int LineEnd) FindEnd(ScriptCursor cursor, string endWord)
    {
        for (var start = cursor.At; start < cursor.End; )
        {
            var rest = cursor.Text.AsSpan(start, cursor.End - start);
            var line = rest.IndexOf('\n') is >= 0 and var length ? rest[..length] : rest;
            if ((stripsTabs ? line.TrimStart('\t') : line).SequenceEqual(endWord))
                return (start, start + line.Length);
            start += line.Length + 1;
        }
        return (cursor.End, cursor.End);
    }

    // A quoted here-document expands nothing, so it is respelled as an unquoted one with the same text.
    private void Unquote(ScriptCursor cursor, int bodyEnd, int lineEnd)
    {
        var endWord = "SNAB_END";
        while (cursor.Text.Contains(endWord, StringComparison.Ordinal))
            endWord += "_";
        cursor.Edits.Add(new Edit(delimiter.Start, delimiter.Text.Length, endWord));
        while (cursor.At < bodyEnd)
        {
            if (cursor.TakeSlot(Place.HereDocument))
                continue;
            if (cursor.Rest[0] is '$' or '`' or '\\' && !delimiter.Text.Contains(Slot.Mark))
                cursor.Edits.Add(new Edit(cursor.At, 1, $"\\{cursor.Rest[0]}"));
            cursor.At++;
        }
        if (lineEnd > bodyEnd)
            cursor.Edits.Add(new Edit(bodyEnd, lineEnd - bodyEnd, endWord));
    }
}
