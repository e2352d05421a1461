using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>Walks through one expansion of a word: a parameter, a command substitution or arithmetic.</summary>
/// <param name="isQuoted">It stands in double quotes or a here-document.</param>
internal readonly struct ExpansionScanner(WordScanner words, bool isQuoted)
{
    private const string SpecialParameters = "@*#?-$!";

    private ScannedScript Script => words.Script;

    private ScriptCursor Cursor => words.Script.Cursor;

    public bool TryScan()
    {
        if (Cursor.Rest is not ['$', _, ..] and not ['`', ..])
            return false;
        var (start, outlineAt) = (Cursor.At, words.Word.Outline.Length);
        if (Cursor.Take("`"))
            ScanBackticks();
        else if (!TryScanAfterDollar())
        {
            Cursor.At = start;
            return false;
        }
        words.Word.Outline.Insert(outlineAt, Word.Unknown);
        words.Word.IsOpenEnded |= !isQuoted || Cursor.Text.AsSpan(start, Cursor.At - start).Contains('@');
        return true;
    }

    private bool TryScanAfterDollar()
    {
        Cursor.At++;
        if (Cursor.Sees("\\\n"))
            throw Cursor.Lost();
        if (WordScanner.TryReadArithmetic(Script))
            return true;
        if (Cursor.Take("("))
            CommandScanner.ScanSubstitution(Script);
        else if (Cursor.Take("["))
            WordScanner.ReadBracketed(Script, '[', ']').UseAs(Use.Number);
        else if (Cursor.Take("{"))
            ScanBraced();
        else
            return TryScanUnbraced();
        return true;
    }

    private bool TryScanUnbraced()
    {
        var prefix = Script.IsZsh ? ZshPrefixLength() : 0;
        var isEvaluated = Cursor.Rest[..prefix].Contains('~');
        Script.GlobsVariables |= isEvaluated;
        var isCount = Cursor.Rest[..prefix].ContainsAny('#', '+');
        Cursor.At += prefix;
        var name = TakeName(takesOneDigit: !Script.IsZsh);
        if (name == "")
            return false;
        if (name is [_, .., '_'])
            Script.OpenNameEnd = Cursor.At;
        if (!isCount)
            NoteRead(name, isEvaluated);
        while (Script.IsZsh && Cursor.Take("["))
            WordScanner.ReadBracketed(Script, '[', ']').UseAs(Use.Unknown);
        return true;
    }

    // zsh has $#name, $+name, $=name, $~name and $^name.
    private int ZshPrefixLength()
    {
        var rest = Cursor.Rest.TrimStart("#+=~^");
        return ShellNames.NameLength(rest) > 0 ? Cursor.Rest.Length - rest.Length : 0;
    }

    private string TakeName(bool takesOneDigit)
    {
        var rest = Cursor.Rest;
        var length = ShellNames.NameLength(rest);
        if (rest is [>= '0' and <= '9', ..])
            length = takesOneDigit ? 1 : rest.Length - rest.TrimStart("0123456789").Length;
        else if (length == 0 && !rest.IsEmpty && SpecialParameters.Contains(rest[0]))
            length = 1;
        Cursor.At += length;
        return rest[..length].ToString();
    }

    private void NoteRead(string name, bool isEvaluated)
    {
        var isOnlyAName = !Script.IsZsh && !Cursor.Sees("@P");
        Script.NoteRead(name);
        if (isEvaluated)
            Script.Evaluated.Add((Script.Reads[^1], isOnlyAName ? Use.EvaluatedLater : Use.ExpandedLater));
    }

    private void ScanBraced()
    {
        using var level = Cursor.Nested();
        // bash 5.3 runs commands in ${ …; }.
        if (Cursor.Next is ' ' or '\t' or '\n' or '|')
            throw Cursor.Lost();
        var isEvaluated = Script.IsZsh ? TakeZshFlags() : Cursor.Rest is ['!', not '}', ..] && Cursor.Take("!");
        var isCount = Cursor.Rest is ['#', not '}', ..] && Cursor.Take("#");
        var isNested = Script.IsZsh && Cursor.Rest is ['$', '{' or '(', ..] or ['"', ..];
        var name = isNested ? ScanNested(isEvaluated) : TakeName(takesOneDigit: false);
        var listsKeys = Cursor.Sees("[@]") || Cursor.Sees("[*]");
        while (Cursor.Take("["))
            Script.Subscripts.Add(new Subscript(name, WordScanner.ReadBracketed(Script, '[', ']')));
        if (!isCount && name != "")
            NoteRead(name, (isEvaluated && (Script.IsZsh || !listsKeys)) || Cursor.Sees("@P"));
        var firstSlot = Script.Slots.Count;
        ScanOperation(name);
        if (isEvaluated)
            Script.Slots[firstSlot..].ForEach(slot => slot.UseAs(Use.Unknown));
    }

    /// <summary>Passes over the flags of <c>${(flags)~name}</c>. True when one of them evaluates the content.</summary>
    private bool TakeZshFlags()
    {
        var start = Cursor.At;
        if (Cursor.Sees("("))
            Script.SkipTo(Math.Min(Cursor.Find(')') + 1, Cursor.End), Place.Syntax);
        while (Cursor.Rest is ['=' or '~' or '^' or '+', ..])
            Cursor.At++;
        var flags = Cursor.Text.AsSpan(start, Cursor.At - start);
        Script.GlobsVariables |= flags.Contains('~');
        return flags.ContainsAny("eP%~#lr");
    }

    // zsh's ${${name}%.c}.
    private string ScanNested(bool isEvaluated)
    {
        var (firstSlot, firstRead) = (Script.Slots.Count, Script.Reads.Count);
        if (Cursor.Take("\""))
            words.ScanDoubleQuoted();
        else
            TryScan();
        if (isEvaluated)
        {
            Script.Slots[firstSlot..].ForEach(slot => slot.UseAs(Use.Unknown));
            Script.Evaluated.AddRange(Script.Reads[firstRead..].ConvertAll(variable => (variable, Use.ExpandedLater)));
        }
        return "";
    }

    private void ScanOperation(string name)
    {
        var rest = Cursor.Rest;
        var hasColon = rest is [':', ..];
        var sign = rest[(hasColon ? 1 : 0)..] is [var c, ..] ? c : throw Cursor.Lost();
        var isPattern = hasColon ? Script.IsZsh && sign == '#' : sign is '#' or '%' or '/' or '^' or ',';
        var firstSlot = Script.Slots.Count;
        if (isPattern || sign is '-' or '+' or '=' or '?')
        {
            Cursor.At += hasColon ? 2 : 1;
            ScanOperand(isPattern);
        }
        else if (hasColon && !(Script.IsZsh && (char.IsAsciiLetter(sign) || ":|*^/&".Contains(sign))))
            WordScanner.ReadBracketed(Script, '{', '}').UseAs(Use.Number);
        else
        {
            ScanOperand(isPattern: false);
            Script.Slots[firstSlot..].ForEach(slot => slot.Place = Place.Syntax);
        }
        if (sign == '=')
            Script.Assignments.Add(new Assignment(name, words.Word));
        // Only a default's own quotes outlast the expansion.
        if (!isQuoted && !Script.IsZsh && sign is '/' or '=')
            MarkSplit(firstSlot);
    }

    private void MarkSplit(int firstSlot)
    {
        foreach (var slot in Script.Slots[firstSlot..])
            slot.IsSplitLater |= words.Word.Slots.Contains(slot);
    }

    private void ScanOperand(bool isPattern) => new OperandScanner(words, isQuoted, isPattern).Scan();

    private void ScanBackticks()
    {
        var (end, isRespelled) = (Cursor.At, false);
        while (end < Cursor.End && Cursor.Text[end] != '`')
        {
            // Backticks take these backslashes away before the inside is read, each shell in its own way.
            var isEscape = Cursor.Text[end] == '\\';
            isRespelled |=
                isEscape && Cursor.Text.AsSpan(end + 1) is ['$' or '`' or '\\' or '"' or ScriptDraft.Mark, ..];
            end += isEscape ? 2 : 1;
        }
        if (end >= Cursor.End)
            throw Cursor.Lost();
        using (Cursor.Nested(end))
        {
            if (isRespelled)
                Script.SkipTo(end, Place.Unknown);
            else
                CommandScanner.ScanToEnd(Script);
        }
        Cursor.At = end + 1;
    }
}
