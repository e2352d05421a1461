using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>Walks through the parts of compound commands in which words are not commands.</summary>
internal sealed class ClauseScanner(ScannedScript script, Gaps gaps)
{
    private readonly ScriptCursor _cursor = script.Cursor;

    private bool SeesWord => gaps.NextWord != "" || WordScanner.SeesWordBracket(script);

    /// <summary>What follows <c>for</c> or <c>select</c>, up to the loop's body.</summary>
    public void ScanLoopHead()
    {
        if (WordScanner.TryReadArithmetic(script))
            return;
        List<string> variables = [];
        do
        {
            variables.Add(TakeName());
            gaps.SkipBlanks();
        } while (script.IsZsh && gaps.NextWord is not ("" or "in" or "do" or "{"));
        gaps.SkipLines();
        foreach (var item in ReadLoopItems())
            variables.ForEach(variable => script.Assign(variable, item));
    }

    /// <summary>What follows <c>function</c>, up to the body.</summary>
    public List<Word> ReadFunctionNames()
    {
        List<Word> names = [];
        for (; gaps.NextWord is not ("" or "{") && (script.IsZsh || names.Count == 0); gaps.SkipBlanks())
            names.Add(WordScanner.Read(script));
        if (_cursor.Rest is ['(', .. var rest] && rest.TrimStart(' ') is [')', ..])
            _cursor.At = _cursor.Find(')') + 1;
        return names;
    }

    /// <summary>In bash a name can stand between <c>coproc</c> and a compound command.</summary>
    public void SkipCoprocessName()
    {
        var length = ShellNames.NameLength(_cursor.Rest);
        if (!script.IsZsh && _cursor.Rest[length..].TrimStart(' ') is ['(', ..] or ['{', ' ' or '\n', ..])
            _cursor.At += length;
    }

    /// <summary>What follows <c>case</c>, up to the first pattern. Returns the word that will end it.</summary>
    public string ScanCaseHead()
    {
        gaps.SkipBlanks();
        ReadPatternWord();
        SkipToNextPart();
        var end = script.IsZsh && gaps.TakeWord("{") ? "}" : "esac";
        if (end == "esac" && !gaps.TakeWord("in"))
            throw _cursor.Lost();
        SkipToNextPart();
        return end;
    }

    public void ScanCasePattern()
    {
        // In zsh a first parenthesis may also open a group, and a first alternative may be empty.
        _cursor.Take(script.IsZsh ? "|" : "(");
        Word last;
        do
        {
            gaps.SkipBlanks();
            last = ReadPatternWord();
            gaps.SkipBlanks();
        } while (_cursor.Take("|"));
        if (!_cursor.Take(")") && !(script.IsZsh && last.Text is ['(', .., ')']))
            throw _cursor.Lost();
    }

    /// <summary>What follows <c>[[</c>, with its end.</summary>
    public void ScanCondition()
    {
        List<Word> words = [];
        for (gaps.SkipLines(); !gaps.TakeWord("]]"); gaps.SkipLines())
        {
            var before = words is [.., var last] ? last.Text : "";
            var isZshPattern = script.IsZsh && before is "=" or "==" or "!=";
            if (before == "=~")
                words.Add(WordScanner.ReadRegex(script).KeepWhole());
            else if (SeesWord || isZshPattern)
                words.Add(WordScanner.Read(script, isPattern: true).KeepWhole());
            else if (_cursor.Next != ';')
                words.Add(script.ReadWord(word => new WordScanner(script, word).AddLiteral(1)));
            else
                throw _cursor.Lost();
        }
        script.Conditions.Add(words);
    }

    // zsh takes a semicolon for a newline.
    private void SkipToNextPart()
    {
        do gaps.SkipLines();
        while (script.IsZsh && _cursor.Take(";"));
    }

    private string TakeName()
    {
        var name = gaps.NextWord;
        if (name == "" || !name.All(ShellNames.IsNameCharacter))
            throw _cursor.Lost();
        _cursor.At += name.Length;
        return name;
    }

    private List<Word> ReadLoopItems()
    {
        List<Word> items = [];
        if (gaps.TakeWord("in"))
        {
            for (gaps.SkipBlanks(); SeesWord || (script.IsZsh && _cursor.Sees("(")); gaps.SkipBlanks())
                items.Add(WordScanner.Read(script));
        }
        else if (script.IsZsh && _cursor.Take("("))
        {
            for (gaps.SkipLines(); !_cursor.Take(")"); gaps.SkipLines())
                items.Add(WordScanner.Read(script));
        }
        else
            items.Add(script.ReadWord(_ => script.NoteRead("@")));
        return items;
    }

    private Word ReadPatternWord()
    {
        var word = WordScanner.Read(script, isPattern: true).KeepWhole();
        word.UseAs(Use.Text);
        return word;
    }
}
