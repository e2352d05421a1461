using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>Walks through one command's assignments, words and redirections.</summary>
internal sealed class SimpleCommandScanner(ScannedScript script, Gaps gaps)
{
    // Longest first.
    private const string Redirections =
        "&>>| &>>! >>&| >>&! <<< <<- &>> &>| &>! >>& >>| >>! >&| >&! << >> <& >& <> >| >! &> < >";
    private const string ZshRedirections = "&>>| &>>! >>&| >>&! &>| &>! >>& >>| >>! >&| >&! >!";

    private readonly ScriptCursor _cursor = script.Cursor;

    public List<Word> Words { get; } = [];

    /// <summary>Its here-strings, and the bodies of its here-documents once those are reached.</summary>
    public List<Word> Inputs { get; } = [];

    /// <summary>Where its last argument or redirection ends; null when it names no command.</summary>
    public int? End { get; private set; }

    /// <summary>Stops at the operator or newline after the command, or at the <c>(</c> of a function's definition.</summary>
    public void Scan()
    {
        for (gaps.SkipBlanks(); TryScanRedirection() || TryScanWord(); gaps.SkipBlanks())
            End = Words.Count > 0 ? _cursor.At : null;
    }

    public bool TryScanRedirection()
    {
        var seesSign = _cursor.Rest is ['<' or '>', ..] or ['&', '>', ..] && !WordScanner.SeesWordBracket(script);
        if (!seesSign && !TakeDescriptor())
            return false;
        var sign = TakeSign();
        gaps.SkipBlanks();
        var target = WordScanner.Read(script).KeepWhole();
        // What is no number after >& is a file's name, and bash expands that again.
        target.UseAs(sign is ">&" or "<&" ? Use.Reexpanded : Use.Text);
        if (sign is "<<" or "<<-")
            gaps.Pending.Add(new HereDocument(script, target, stripsTabs: sign == "<<-", Inputs));
        else if (sign == "<<<")
            Inputs.Add(target);
        return true;
    }

    private string TakeSign()
    {
        foreach (var sign in Redirections.Split(' '))
        {
            if (_cursor.Sees(sign) && (script.IsZsh || !ZshRedirections.Split(' ').Contains(sign)))
            {
                _cursor.At += sign.Length;
                return sign;
            }
        }
        throw _cursor.Lost();
    }

    // The 2 of 2>file, or the {name} of {name}>file.
    private bool TakeDescriptor()
    {
        var word = gaps.NextWord;
        if (_cursor.Rest[word.Length..] is not ['<' or '>', not '(', ..])
            return false;
        if (word is ['{', .., '}'] && !word.Contains(',') && !word.Contains("..", StringComparison.Ordinal))
            WordScanner.Read(script).UseAs(Use.Unknown);
        else if (Numbers.IsDigits(word))
            _cursor.At += word.Length;
        else
            return false;
        return true;
    }

    private bool TryScanWord()
    {
        if (_cursor.Rest is not [var c, ..] || (script.IsZsh && gaps.NextWord == "}"))
            return false;
        var isZshGroup = script.IsZsh && Words.Count > 0 && _cursor.Rest is ['(', not ')', ..];
        if (WordScanner.EndsWord(c) && !isZshGroup && !WordScanner.SeesWordBracket(script))
            return false;
        if (Words.Count == 0 && TryScanAssignment())
            return true;
        Words.Add(TryScanDeclaredArray() ?? WordScanner.Read(script));
        if (Words is [{ Slots.Count: > 0 } first] && !_cursor.Sees("("))
            MarkAssignedName(first);
        // As in `exec 3>file`.
        else if (
            Words is [{ Text: "exec" }, { Text: [ScriptDraft.Mark] } descriptor]
            && _cursor.Rest is ['<' or '>', ..]
        )
            descriptor.Slots[0].Place = Place.Syntax;
        return true;
    }

    // The shell knows an assignment before it expands anything, so it would run this word as a program.
    private static void MarkAssignedName(Word word)
    {
        var length = ShellNames.NameLength(word.Text.Replace(ScriptDraft.Mark, '_'));
        var rest = word.Text.AsSpan(length);
        var isAssignment = (rest is ['[', ..] ? Brackets.After(rest, '[', ']') : rest) is ['=', ..] or ['+', '=', ..];
        if (isAssignment && word.Text.AsSpan(0, length).Contains(ScriptDraft.Mark))
            word.Slots[0].Place = Place.Name;
    }

    private bool TryScanAssignment()
    {
        var name = _cursor.Rest[..ShellNames.NameLength(_cursor.Rest)].ToString();
        var rest = _cursor.Rest[name.Length..];
        var hasSubscript = rest is ['[', ..];
        if (name == "" || (hasSubscript ? Brackets.After(rest, '[', ']') : rest) is not (['=', ..] or ['+', '=', ..]))
            return false;
        _cursor.At += name.Length;
        if (_cursor.Take("["))
        {
            script.Arrays.Add(name);
            script.Subscripts.Add(new Subscript(name, WordScanner.ReadBracketed(script, '[', ']')));
        }
        _cursor.Take("+");
        _cursor.Expect("=");
        if (_cursor.Take("("))
            ScanArrayItems(name);
        else
            ScanValue(name);
        return true;
    }

    // As in `local names=(a b)`. The command is left with the name alone.
    private Word? TryScanDeclaredArray()
    {
        var length = ShellNames.NameLength(_cursor.Rest);
        if (length == 0 || _cursor.Rest[length..] is not (['=', '(', ..] or ['+', '=', '(', ..]))
            return null;
        var name = script.ReadWord(word => new WordScanner(script, word).AddLiteral(length));
        _cursor.At = _cursor.Find('(') + 1;
        var firstItem = script.Words.Count;
        ScanArrayItems(name.Text);
        // To any other command, such as `let`, the parentheses are part of an argument.
        if (Words is not [{ Text: "declare" or "typeset" or "local" or "readonly" or "export" }, ..])
            script.Words[firstItem..].ForEach(item => item.UseAs(Use.Unknown));
        return name;
    }

    private void ScanValue(string variable) =>
        script.Assign(
            variable,
            script.ReadWord(word => new WordScanner(script, word).ScanRest(isPattern: true)).KeepWhole()
        );

    private void ScanArrayItems(string array)
    {
        script.Arrays.Add(array);
        for (gaps.SkipLines(); !_cursor.Take(")"); gaps.SkipLines())
        {
            if (_cursor.Next == '[' && Brackets.After(_cursor.Rest, '[', ']') is ['=', ..] or ['+', '=', ..])
            {
                _cursor.At++;
                script.Subscripts.Add(new Subscript(array, WordScanner.ReadBracketed(script, '[', ']')));
                ScanValue(array);
            }
            else
                script.Assign(array, WordScanner.Read(script));
        }
    }
}
