namespace Snab.Core.Shells.Posix;

/// <summary>Walks through a list of commands, far enough into the grammar to know what each word is for.</summary>
internal sealed class CommandScanner
{
    private readonly ScriptCursor _cursor;
    private readonly WordScanner _words;
    private readonly List<HereDocument> _pendingDocuments = [];
    private List<Word> _command = [];
    private Expecting _expecting;
    private int _openCases;
    private int _openParentheses;
    private int? _argumentsAt;

    private CommandScanner(ScriptCursor cursor) => (_cursor, _words) = (cursor, new WordScanner(cursor));

    private enum Expecting
    {
        Command,
        Argument,
        CaseSubject,
        CasePattern,
        Condition,
        LoopWords,
        FunctionName,
    }

    /// <summary>Finds the place of each <see cref="Slot.Mark"/> in a script.</summary>
    public static ScannedScript Scan(string script)
    {
        var cursor = new ScriptCursor(script);
        var argumentsAt = ScanAll(cursor);
        return new ScannedScript(cursor.Slots, cursor.Edits, argumentsAt);
    }

    public static int? ScanAll(ScriptCursor cursor) => new CommandScanner(cursor).Run(stopsAtParenthesis: false);

    /// <summary>Scans up to the <c>)</c> that ends a substitution already opened, and past it.</summary>
    public static void ScanSubstitution(ScriptCursor cursor) =>
        cursor.Nested(cursor.End, () => new CommandScanner(cursor).Run(stopsAtParenthesis: true));

    private int? Run(bool stopsAtParenthesis)
    {
        while (_cursor.Rest is [var c, ..])
        {
            if (
                c == ')'
                && stopsAtParenthesis
                && _openParentheses == 0
                && _expecting is not (Expecting.CasePattern or Expecting.Condition)
            )
            {
                _cursor.At++;
                break;
            }
            ScanToken();
        }
        EndCommand();
        return _argumentsAt;
    }

    private void ScanToken()
    {
        switch (_cursor.Rest)
        {
            case [' ' or '\t', ..]:
                _cursor.At++;
                break;
            case ['\\', '\n', ..]:
                _cursor.At += 2;
                break;
            case ['#', ..]:
                _cursor.SkipTo(_cursor.Find('\n'), Place.Comment);
                break;
            case ['\n', ..]:
                _cursor.At++;
                if (_expecting is not (Expecting.CaseSubject or Expecting.CasePattern or Expecting.Condition))
                    EndCommand();
                _pendingDocuments.ForEach(document => document.ScanBody(_cursor));
                _pendingDocuments.Clear();
                break;
            case [var c, ..] when WordScanner.EndsWord(c) && _expecting is Expecting.Condition or Expecting.CasePattern:
                _cursor.At++;
                _expecting = c == ')' && _expecting == Expecting.CasePattern ? Expecting.Command : _expecting;
                break;
            case ['<' or '>', '(', ..]:
                _cursor.At += 2;
                ScanSubstitution(_cursor);
                NoteArgumentEnd();
                break;
            case ['<' or '>', ..] or ['&', '>', ..]:
                ScanRedirection();
                break;
            case [var c, ..] when WordScanner.EndsWord(c):
                ScanOperator();
                break;
            default:
                ScanWord();
                break;
        }
    }

    private void ScanOperator()
    {
        var rest = _cursor.Rest;
        var opensArithmetic = rest.StartsWith("((") && _expecting is Expecting.Command or Expecting.LoopWords;
        var endsCase = rest is [';', ';' or '&', ..] && _openCases > 0;
        EndCommand();
        _cursor.At += opensArithmetic || endsCase ? 2 : 1;
        if (opensArithmetic)
            _words.ScanArithmetic('(', ')', depth: 2);
        else if (endsCase)
            _expecting = Expecting.CasePattern;
        else if (rest[0] is '(' or ')')
            _openParentheses = Math.Max(0, _openParentheses + (rest[0] == '(' ? 1 : -1));
        if (rest[0] is '(' or ')' or '|')
            _argumentsAt = null;
    }

    private void ScanRedirection()
    {
        var start = _cursor.At;
        while (_cursor.Rest is ['<' or '>' or '&' or '|', ..] && _cursor.At - start < 3)
            _cursor.At++;
        var isHereDocument = _cursor.Text.AsSpan(start, _cursor.At - start) is "<<";
        var stripsTabs = isHereDocument && _cursor.Rest is ['-', ..];
        _cursor.At += stripsTabs ? 1 : 0;
        while (_cursor.Rest is [' ' or '\t', ..])
            _cursor.At++;
        var target = ReadWord();
        target.KeepWhole();
        if (isHereDocument)
            _pendingDocuments.Add(new HereDocument(target, stripsTabs));
        NoteArgumentEnd();
    }

    private Word ReadWord()
    {
        var start = _cursor.At;
        var slots = _words.ScanWord();
        _cursor.At = Math.Min(_cursor.At, _cursor.End);
        return new Word(start, _cursor.Text[start.._cursor.At], slots);
    }

    private void ScanWord()
    {
        var word = ReadWord();
        if (word.IsAssignment && _cursor.Rest is ['(', ..])
            ScanArrayItems();
        // The 2 of 2>&1 is no word.
        if (Model.Numbers.IsDigits(word.Text) && _cursor.Rest is ['<' or '>', ..])
            return;
        if (_expecting is Expecting.CaseSubject or Expecting.CasePattern or Expecting.Condition)
            word.KeepWhole();
        _expecting = _expecting switch
        {
            Expecting.Command => StartCommand(word),
            Expecting.CaseSubject => word.Text == "in" ? Expecting.CasePattern : _expecting,
            Expecting.CasePattern => word.Text == "esac" ? StartCommand(word) : _expecting,
            Expecting.Condition when word.Text == "]]" => EndCommand(),
            Expecting.LoopWords when word.Text == "do" && _command.Count == 1 => EndCommand(),
            Expecting.FunctionName => Expecting.Command,
            _ => AddWord(word, _expecting),
        };
        NoteArgumentEnd();
    }

    private Expecting StartCommand(Word word)
    {
        _argumentsAt = null;
        _openCases = Math.Max(
            0,
            _openCases
                + (
                    word.Text == "case" ? 1
                    : word.Text == "esac" ? -1
                    : 0
                )
        );
        if (word.IsAssignment)
            word.KeepWhole();
        return word.Text switch
        {
            "case" => Expecting.CaseSubject,
            "for" or "select" => Expecting.LoopWords,
            "function" => Expecting.FunctionName,
            "[[" => AddWord(word, Expecting.Condition),
            _ when word.IsAssignment || ShellNames.IsKeyword(word.Text) => Expecting.Command,
            _ => AddWord(word, Expecting.Argument),
        };
    }

    private void ScanArrayItems()
    {
        _cursor.At++;
        while (_cursor.Rest is [not ')' and var c, ..])
        {
            if (c == '#')
                _cursor.SkipTo(_cursor.Find('\n'), Place.Comment);
            else if (WordScanner.EndsWord(c) || c == '[')
                _cursor.At++;
            else
                ReadWord();
            if (c == '[')
                _words.ScanArithmetic('[', ']');
        }
        _cursor.At++;
    }

    private void NoteArgumentEnd()
    {
        if (_expecting == Expecting.Argument)
            _argumentsAt = Math.Min(_cursor.At, _cursor.End);
    }

    private Expecting AddWord(Word word, Expecting next)
    {
        _command.Add(word);
        return next;
    }

    private Expecting EndCommand()
    {
        if (_expecting != Expecting.LoopWords)
            EvaluatingBuiltins.Mark(_command);
        _command = [];
        return _expecting = Expecting.Command;
    }
}
