namespace Snab.Core.Shells.PowerShell;

/// <summary>Walks through PowerShell's strings, and puts in the values that stand there.</summary>
/// <param name="scanSubexpression">Scans the code of a <c>$( )</c> already opened, and moves past its end.</param>
internal sealed class StringScanner(ScriptCursor cursor, PowerShellValues values, Action scanSubexpression)
{
    public const string SingleQuotes = "'\u2018\u2019\u201A\u201B";
    private const string DoubleQuotes = "\"\u201C\u201D\u201E";

    /// <summary>False when no string starts at the cursor.</summary>
    public bool TryScan()
    {
        var isHereString = cursor.Rest is ['@', '\'' or '"', .. var rest] && rest.TrimStart(" \t\r") is ['\n', ..];
        cursor.At += isHereString ? 1 : 0;
        if (SingleQuotes.Contains(cursor.Next))
            ScanLiteral(isHereString);
        else if (DoubleQuotes.Contains(cursor.Next))
            ScanExpanding(isHereString);
        else
            return false;
        return true;
    }

    /// <summary>Nothing inside <c>${ }</c> is expanded or quoted.</summary>
    public bool TrySkipBracedName()
    {
        if (!cursor.Sees("${"))
            return false;
        cursor.At = cursor.Find('}');
        cursor.Expect("}");
        return true;
    }

    // Single quotes expand nothing, so text that holds a value is respelled in double quotes.
    private void ScanLiteral(bool isHereString)
    {
        List<Edit> respelling = [new Edit(cursor.At++, 1, "\"")];
        List<int> asValues = [];
        var holdsValue = false;
        for (; !IsClosing(SingleQuotes, isHereString); cursor.At++)
        {
            var c = cursor.Next;
            holdsValue |= values.PlaceInString(cursor.At);
            if (!isHereString && SingleQuotes.Contains(c))
                respelling.Add(new Edit(cursor.At++, 1, ""));
            else if (c == '$')
                respelling.Add(new Edit(cursor.At, 1, "`$"));
            // Inside "$( )" an escaped quote loses its escape, so these go the way of values.
            else if (c == '`' || DoubleQuotes.Contains(c))
                asValues.Add(cursor.At);
        }
        respelling.Add(new Edit(cursor.At++, 1, "\""));
        if (!holdsValue)
            return;
        values.Edits.AddRange(respelling);
        asValues.ForEach(at => values.Edits.Add(new Edit(at, 1, values.Reference($"{cursor.Text[at]}"))));
    }

    private void ScanExpanding(bool isHereString)
    {
        cursor.At++;
        while (!IsClosing(DoubleQuotes, isHereString))
        {
            if (cursor.Take("$("))
                scanSubexpression();
            else if (!TrySkipBracedName())
                ScanCharacter(isHereString);
        }
        cursor.At++;
    }

    private void ScanCharacter(bool isHereString)
    {
        if (cursor.Rest is ['$', ScriptDraft.Mark, ..])
            values.Edits.Add(new Edit(cursor.At, 1, "`$"));
        values.PlaceInString(cursor.At);
        var escapesNext = cursor.Next == '`' || (!isHereString && DoubleQuotes.Contains(cursor.Next));
        cursor.At += escapesNext ? 2 : 1;
    }

    private bool IsClosing(string quotes, bool isHereString)
    {
        if (!quotes.Contains(cursor.Next))
            return false;
        if (isHereString)
            return cursor.Text[cursor.At - 1] == '\n' && cursor.Rest is [_, '@', ..];
        return !(cursor.Rest is [_, var next, ..] && quotes.Contains(next));
    }
}
