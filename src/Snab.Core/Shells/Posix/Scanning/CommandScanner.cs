using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>Walks through a list of commands, far enough into the grammar to know what each word is for.</summary>
internal sealed class CommandScanner
{
    private const string EndOfText = "";
    private const string Nameless = "()";

    private readonly ScannedScript _script;
    private readonly ScriptCursor _cursor;
    private readonly Gaps _gaps;
    private int? _argumentsAt;

    private CommandScanner(ScannedScript script) =>
        (_script, _cursor, _gaps) = (script, script.Cursor, new Gaps(script));

    /// <summary>Returns where more arguments for the last command can go, if anywhere.</summary>
    public static int? ScanToEnd(ScannedScript script)
    {
        var scanner = new CommandScanner(script);
        scanner.ScanList(EndOfText);
        return scanner._argumentsAt;
    }

    /// <summary>Scans up to the <c>)</c> that ends a substitution already opened, and past it.</summary>
    public static void ScanSubstitution(ScannedScript script)
    {
        var scanner = new CommandScanner(script);
        scanner.ScanList(")");
        if (scanner._gaps.Pending.Count > 0)
            throw script.Cursor.Lost();
    }

    /// <summary>Moves past the first of the <paramref name="closers"/> to come, and returns it.</summary>
    private string ScanList(params ReadOnlySpan<string> closers)
    {
        using var level = _cursor.Nested();
        for (_gaps.SkipLines(); ; _gaps.SkipLines())
        {
            if (closers is ["then"] && _gaps.TakeWord("then"))
                return "then";
            if (NextCloser() is { } closer)
            {
                if (closers.Contains(closer))
                {
                    _cursor.At += closer.Length;
                    return closer;
                }
                // zsh's short forms have braces in place of `then` and `fi`.
                if (!_script.IsZsh || closer is not ("else" or "elif"))
                    throw _cursor.Lost();
                _cursor.At += closer.Length;
            }
            else if (_cursor.Rest is [';' or '|', ..] or ['&', not '>', ..] or ['&'])
                TakeSeparator();
            else
                ScanCommand();
        }
    }

    private string? NextCloser() =>
        _cursor.Rest switch
        {
            [] => EndOfText,
            [')', ..] => ")",
            [';', ';' or '&' or '|', ..] => ";;",
            _ => _gaps.NextWord is var word && word is "}" or "elif" or "else" or "fi" or "done" or "esac"
                ? word
                : null,
        };

    private void TakeSeparator()
    {
        if (_cursor.Next == '|')
            _argumentsAt = null;
        _cursor.At += _cursor.Sees("&&") || _cursor.Sees("|&") ? 2 : 1;
    }

    private void ScanCommand()
    {
        if (TryScanOpening())
            _argumentsAt = null;
        else if (TryScanCompound())
        {
            ScanAfterCompound();
            _argumentsAt = null;
        }
        else
            ScanSimple();
    }

    /// <summary>The reserved words, with what belongs to them, after which a command starts.</summary>
    private bool TryScanOpening()
    {
        var word = _gaps.NextWord;
        var isZshOpening = _script.IsZsh && word is "foreach" or "repeat" or "always" or "end" or "nocorrect";
        if (!isZshOpening && !ShellNames.IsIn(" ! if while until for select time coproc function ", word))
            return false;
        _cursor.At += word.Length;
        _gaps.SkipBlanks();
        _script.MayHaveShifted |=
            word is not ("!" or "if" or "function") && _cursor.Text.Contains("shift", StringComparison.Ordinal);
        var clauses = new ClauseScanner(_script, _gaps);
        if (word is "for" or "select" or "foreach")
            clauses.ScanLoopHead();
        else if (word == "function")
            ScanFunctionBody(clauses.ReadFunctionNames());
        else if (word == "repeat")
            WordScanner.Read(_script).KeepWhole().UseAs(Use.Unknown);
        else if (word == "time")
            _gaps.TakeWord("-p");
        else if (word == "coproc")
            clauses.SkipCoprocessName();
        return true;
    }

    private bool TryScanCompound()
    {
        if (WordScanner.TryReadArithmetic(_script))
            return true;
        if (_script.IsZsh && _cursor.Take("()"))
            ScanFunctionBody([]);
        else if (_cursor.Take("("))
            ScanList(")");
        else if (_gaps.TakeWord("{") || (_script.IsZsh && _cursor.Take("{")))
            ScanList("}");
        else if (_gaps.TakeWord("do"))
            ScanList("done");
        else if (_gaps.TakeWord("then"))
            ScanBranches();
        else if (_gaps.TakeWord("case"))
            ScanCase();
        else if (_gaps.TakeWord("[["))
            new ClauseScanner(_script, _gaps).ScanCondition();
        else
            return false;
        return true;
    }

    private void ScanBranches()
    {
        var closer = ScanList("elif", "else", "fi");
        while (closer == "elif")
        {
            ScanList("then");
            closer = ScanList("elif", "else", "fi");
        }
        if (closer == "else")
            ScanList("fi");
    }

    private void ScanAfterCompound()
    {
        var redirections = new SimpleCommandScanner(_script, _gaps);
        for (_gaps.SkipBlanks(); redirections.TryScanRedirection(); _gaps.SkipBlanks()) { }
        var endsHere = _gaps.NextWord is "" or "then" or "do" or "{" || NextCloser() is not null;
        if (!endsHere && !_script.IsZsh)
            throw _cursor.Lost();
    }

    private void ScanCase()
    {
        var clauses = new ClauseScanner(_script, _gaps);
        var end = clauses.ScanCaseHead();
        for (_gaps.SkipLines(); !_gaps.TakeWord(end); _gaps.SkipLines())
        {
            clauses.ScanCasePattern();
            if (ScanList(";;", end) == end)
                return;
            _cursor.Take("&");
        }
    }

    private void ScanSimple()
    {
        var (start, command) = (_cursor.At, new SimpleCommandScanner(_script, _gaps));
        command.Scan();
        if (_cursor.Take("("))
        {
            _gaps.SkipBlanks();
            _cursor.Expect(")");
            if (command.Words.Count == 0 || (command.Words.Count > 1 && !_script.IsZsh))
                throw _cursor.Lost();
            ScanFunctionBody(command.Words);
            _argumentsAt = null;
            return;
        }
        if (_cursor.At == start)
            throw _cursor.Lost();
        _script.Commands.Add(new CommandWords(command.Words, _script.Function, command.Inputs));
        if (command.Words is [var name, ..])
            _script.Reads.Add(ScannedScript.OutputName(name.Text));
        _script.MayHaveShifted |= command.Words is [{ Text: "shift" }, ..];
        _argumentsAt = command.End;
    }

    /// <param name="names">None for one of zsh's nameless functions, which is called at once.</param>
    private void ScanFunctionBody(List<Word> names)
    {
        using var level = _cursor.Nested();
        foreach (var name in names)
        {
            name.UseAs(Use.Text);
            name.AllSlots.ForEach(slot => slot.Place = Place.Unknown);
            _script.Functions.Add(name.Outline.ToString());
        }
        _gaps.SkipLines();
        var (outer, hadShifted) = (_script.Function, _script.MayHaveShifted);
        (_script.Function, _script.MayHaveShifted) = (names is [var only] ? only.Outline.ToString() : Nameless, false);
        var isFollowed = names.Count == 1 && (_gaps.NextWord == "{" || _cursor.Sees("("));
        var body = _script.ReadWord(_ => ScanCommand());
        body.UseAs(Use.Text);
        foreach (var name in names.Select(name => name.Outline.ToString()))
        {
            _script.Assign(ScannedScript.OutputName(name), body);
            // Any other body is read piece by piece, so what becomes of the arguments is not known.
            if (!isFollowed)
                _script.Evaluated.Add((ScannedScript.ArgumentName(name), Use.ExpandedLater));
        }
        (_script.Function, _script.MayHaveShifted) = (outer, hadShifted);
        for (_gaps.SkipBlanks(); names.Count == 0 && _gaps.NextWord is not ("" or "}"); _gaps.SkipBlanks())
            _script.Assign(ScannedScript.ArgumentName(Nameless), WordScanner.Read(_script));
    }
}
