namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>Passes over what stands between the words of one list of commands: blanks, comments and here-documents.</summary>
internal sealed class Gaps(ScannedScript script)
{
    private readonly ScriptCursor _cursor = script.Cursor;

    /// <summary>Their bodies start after the next newline.</summary>
    public List<HereDocument> Pending { get; } = [];

    /// <summary>The text at the cursor up to a blank or an operator, as a reserved word would be written.</summary>
    public string NextWord
    {
        get
        {
            var length = _cursor.Rest.IndexOfAny(" \t\n;&|()<>");
            return (length < 0 ? _cursor.Rest : _cursor.Rest[..length]).ToString();
        }
    }

    public bool TakeWord(string word) => NextWord == word && _cursor.Take(word);

    /// <summary>Stops at a newline.</summary>
    public void SkipBlanks()
    {
        while (_cursor.Take(" ") || _cursor.Take("\t") || _cursor.Take("\\\n")) { }
        if (_cursor.Sees("#"))
            script.SkipTo(_cursor.Find('\n'), Place.Comment);
    }

    public void SkipLines()
    {
        for (SkipBlanks(); _cursor.Take("\n"); SkipBlanks())
        {
            Pending.ForEach(document => document.ScanBody());
            Pending.Clear();
        }
    }
}
