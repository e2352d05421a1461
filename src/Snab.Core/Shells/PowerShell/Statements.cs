using Snab.Core.Notation;

namespace Snab.Core.Shells.PowerShell;

/// <summary>How PowerShell reads the next word.</summary>
internal enum Mode
{
    /// <summary>As the first of a statement, which decides about the rest.</summary>
    Start,
    Expression,

    /// <summary>As a key of a hash table.</summary>
    Key,
    CmdletArgument,
    ProgramArgument,
}

/// <summary>Follows the brackets and statements of a script, far enough to tell an argument from an operand.</summary>
internal sealed class Statements(string script)
{
    private const string Keywords =
        " begin break catch continue do else elseif end exit filter finally for foreach function if param process"
        + " return switch throw try until while ";

    private readonly Stack<(Mode Outer, Mode AtStart)> _brackets = [];

    public Mode Mode { get; private set; }

    public bool IsInArguments => Mode is Mode.CmdletArgument or Mode.ProgramArgument;

    public int Depth => _brackets.Count;

    /// <summary>False for a closing bracket that closes nothing here.</summary>
    public bool NotePunctuation(char c, char before)
    {
        if (c is '(' or '{')
        {
            var atStart = c == '{' && before == '@' ? Mode.Key : Mode.Start;
            _brackets.Push((Mode == Mode.Start ? Mode.Expression : Mode, atStart));
            Mode = atStart;
        }
        else if (c is ')' or '}')
        {
            if (!_brackets.TryPop(out var bracket))
                return false;
            Mode = bracket.Outer;
        }
        else if (c is '\n' or ';' or '|')
            Mode = c != '|' && _brackets.TryPeek(out var open) ? open.AtStart : Mode.Start;
        else if (c == '&' && before != '>')
            Mode = Mode == Mode.Start && before != '&' ? Mode.ProgramArgument : Mode.Start;
        return true;
    }

    public void NoteAssignment() => Mode = Mode.Start;

    public void NoteWord(string word)
    {
        if (Mode is Mode.Expression or Mode.Key && word is "=" or "+=" or "in")
            Mode = Mode.Start;
        else if (Mode == Mode.Start)
            Mode = ModeAfter(word);
    }

    private Mode ModeAfter(string first)
    {
        var isName = char.IsLetter(first[0]) || first[0] is '.' or '/' or '\\' or '~';
        if (!isName)
            return Mode.Expression;
        if (ShellNames.IsIn(Keywords, first.ToLowerInvariant()))
            return first is "return" or "throw" or "exit" ? Mode.Start : Mode.Expression;
        var isCmdlet = first.Contains('-') && char.IsUpper(first[0]);
        var isFunction = script.Contains($"function {first}", StringComparison.OrdinalIgnoreCase);
        return isCmdlet || isFunction || first == "echo" ? Mode.CmdletArgument : Mode.ProgramArgument;
    }
}
