using Snab.Core.Notation;
using Snab.Core.Templates;

namespace Snab.Core.Shells.PowerShell;

/// <summary>The spellings that give PowerShell a value, and the edits that put them into a script.</summary>
internal sealed class PowerShellValues(ScriptDraft draft)
{
    public List<Edit> Edits { get; } = [];

    /// <summary>The positions of the values that have a spelling so far.</summary>
    public HashSet<int> Placed { get; } = [];

    // In quotes a number would be text, which + joins. Text counts only where it prints back as it was typed.
    public static bool IsNumber(TextPiece value, string text)
    {
        var isInteger = Numbers.IsDigits(text) && text.Length < 10 && (text == "0" || text[0] != '0');
        var isTyped = value.Data is long or double && Numbers.IsPlainNumber(text);
        return !value.IsSecret && (isInteger || isTyped);
    }

    public TextPiece? At(int position) => draft.Values.GetValueOrDefault(position);

    public void Replace(int position, string code)
    {
        Edits.Add(new Edit(position, 1, code));
        Placed.Add(position);
    }

    /// <summary>For use inside double quotes.</summary>
    public string Reference(string text)
    {
        var name = draft.Store(text);
        return draft.IsInEnvironment(name) ? $"${{env:{name}}}" : $"${{script:{name}}}";
    }

    /// <summary>Puts in the value at the position, inside double quotes. False when there is none.</summary>
    public bool PlaceInString(int position)
    {
        if (At(position) is not { } value)
            return false;
        Replace(position, Reference(value.Text));
        return true;
    }

    public string AsArguments(TextPiece value) => string.Join(' ', value.Words.Select(word => Item(value, word)));

    /// <param name="keepsBoolAsText">It is about to be compared, perhaps with 'false', which as a bool is true.</param>
    public string AsOperand(TextPiece value, bool keepsBoolAsText) =>
        value.Data switch
        {
            bool truth when !keepsBoolAsText && !value.IsSecret => truth ? "$true" : "$false",
            ValueList => $"@({string.Join(", ", value.Words.Select(word => Item(value, word)))})",
            _ => value.Words.Count == 0 ? "$null" : Item(value, value.Text),
        };

    private string Item(TextPiece value, string text) => IsNumber(value, text) ? text : $"\"{Reference(text)}\"";
}
