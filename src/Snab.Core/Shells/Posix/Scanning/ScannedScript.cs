using Snab.Core.Notation;
using Snab.Core.Templates;

namespace Snab.Core.Shells.Posix.Scanning;

/// <param name="Function">The function that it stands in; empty at the top.</param>
/// <param name="Inputs">Its here-documents and here-strings.</param>
internal sealed record CommandWords(List<Word> Words, string Function, List<Word> Inputs);

internal sealed record Assignment(string Variable, Word Value);

internal sealed record Subscript(string Array, Word Index);

/// <summary>What the scanners of one script share: their place in it, and all that they have found.</summary>
internal sealed class ScannedScript(string text, IReadOnlyDictionary<int, TextPiece> values, PosixShell shell)
{
    public PosixShell Shell => shell;

    public bool IsZsh => shell == PosixShell.Zsh;

    public ScriptCursor Cursor { get; } = new(text);

    public List<Slot> Slots { get; } = [];
    public List<Edit> Edits { get; } = [];
    public List<Word> Words { get; } = [];
    public List<CommandWords> Commands { get; } = [];

    /// <summary>The words of each <c>[[ ]]</c>, operators too.</summary>
    public List<List<Word>> Conditions { get; } = [];

    public List<Assignment> Assignments { get; } = [];
    public List<Subscript> Subscripts { get; } = [];
    public HashSet<string> Functions { get; } = [];
    public HashSet<string> Arrays { get; } = [];

    /// <summary>Each variable that is read, in order. An argument goes by <see cref="ArgumentName"/>.</summary>
    public List<string> Reads { get; } = [];

    /// <summary>The variables whose content an expansion evaluates, as <c>${!name}</c> and <c>${name@P}</c> do.</summary>
    public List<(string Variable, Use Use)> Evaluated { get; } = [];

    /// <summary>It has zsh's <c>${~name}</c>, which takes a variable's parentheses for glob qualifiers.</summary>
    public bool GlobsVariables { get; set; }

    /// <summary>Where a name such as <c>$TOKEN_</c> last ended, which a value there would be meant to complete.</summary>
    public int? OpenNameEnd { get; set; }

    /// <summary>The function that the cursor is in; empty at the top.</summary>
    public string Function { get; set; } = "";

    /// <summary>A <c>shift</c> may have run by the time that the shell is at the cursor.</summary>
    public bool MayHaveShifted { get; set; }

    /// <summary>Where more arguments for the script's last command can go, if anywhere.</summary>
    public int? ArgumentsAt { get; set; }

    /// <summary>Where the script stopped making sense. Nothing else here can then be trusted.</summary>
    public int? LostAt { get; set; }

    public static ScannedScript Of(string text, IReadOnlyDictionary<int, TextPiece> values, PosixShell shell)
    {
        var script = new ScannedScript(text, values, shell);
        try
        {
            script.ArgumentsAt = CommandScanner.ScanToEnd(script);
        }
        catch (ScannerLostException e)
        {
            script.LostAt = e.Position;
        }
        if (script.Slots.Count != values.Count)
            script.LostAt ??= text.Length;
        return script;
    }

    /// <summary>Scans code that a script gives to a built-in.</summary>
    public static ScannedScript Of(Field code, PosixShell shell) =>
        Of(code.Text.Replace($"{Word.Unknown}", "${u}").TrimEnd(), new Dictionary<int, TextPiece>(), shell);

    /// <summary>The name for one of a function's arguments, or with no <paramref name="position"/> for any of them.</summary>
    public static string ArgumentName(string function, int? position = null) => $"{function} {position}";

    /// <summary>The name for what a command prints, as if that were a variable.</summary>
    public static string OutputName(string command) => $"{command}() output";

    public void NoteRead(string parameter)
    {
        var isPosition = int.TryParse(parameter, out var position) && position > 0;
        if (isPosition && !MayHaveShifted)
            Reads.Add(ArgumentName(Function, position));
        else if (isPosition || parameter is "@" or "*" or "argv" or "BASH_ARGV")
            Reads.Add(ArgumentName(Function));
        else
            Reads.Add(parameter);
    }

    /// <summary>Notes the value at the cursor, or after one of the <paramref name="leads"/> there, if there is one.</summary>
    public Slot? TakeSlot(Place place, string leads = "")
    {
        var lead = Cursor.Rest is [var first, ScriptDraft.Mark, ..] && leads.Contains(first) ? first : (char?)null;
        if (lead is null && Cursor.Rest is not [ScriptDraft.Mark, ..])
            return null;
        Cursor.At += lead is null ? 0 : 1;
        if (Cursor.At == OpenNameEnd)
            place = Place.Name;
        Slots.Add(new Slot(Cursor.At, place, values[Cursor.At]) { Lead = lead, IsInFunction = Function != "" });
        Cursor.At++;
        return Slots[^1];
    }

    /// <summary>Moves to <paramref name="end"/>, noting every value on the way.</summary>
    public void SkipTo(int end, Place place)
    {
        while (Cursor.At < end)
        {
            if (TakeSlot(place) is { } slot)
                slot.UseAs(place == Place.Comment ? Use.Text : Use.Unknown);
            else
                Cursor.At++;
        }
    }

    /// <summary>Makes a word of all that <paramref name="scan"/> passes over.</summary>
    public Word ReadWord(Action<Word> scan)
    {
        var (word, firstSlot, firstRead) = (new Word(Cursor.At), Slots.Count, Reads.Count);
        scan(word);
        word.Text = Cursor.Text[word.Start..Math.Min(Cursor.At, Cursor.End)];
        // As in `printenv SNAB_ARG_NAME`.
        if (word.Text.Contains("SNAB_", StringComparison.Ordinal))
            Reads.AddRange(ShellNames.NamesIn(word.Outline.ToString()));
        word.AllSlots = Slots[firstSlot..];
        word.Reads = Reads[firstRead..];
        Words.Add(word);
        return word;
    }

    public void Assign(string variable, Word value)
    {
        value.UseAs(Use.Text);
        Assignments.Add(new Assignment(variable, value));
    }
}
