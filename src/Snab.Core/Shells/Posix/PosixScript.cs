using Snab.Core.Model;
using Snab.Core.Templates;

namespace Snab.Core.Shells.Posix;

/// <summary>
/// Puts values into a script for bash, sh or zsh. Only a reference to a variable goes into the code, so a
/// mistake about the place gives wrong text and never runs any.
/// </summary>
internal static class PosixScript
{
    /// <param name="arguments">Words to add to the script's last command.</param>
    public static Script Compose(IReadOnlyList<Piece> pieces, TextPiece? arguments, string shell)
    {
        var draft = new ScriptDraft(pieces);
        if (draft.Values.Count == 0 && arguments is null)
            return draft.Finish([], []);
        var scanned = CommandScanner.Scan(draft.Text);
        List<Edit> code = [.. scanned.Edits];
        List<Edit> shown = [];
        var slots = scanned.Slots.ToDictionary(slot => slot.Position);
        foreach (var (position, value) in draft.Values)
        {
            var slot = slots.GetValueOrDefault(position) ?? new Slot(position, Place.Unsafe);
            Check(slot, value, shell, draft.Text);
            var lead = slot.Lead is null ? 0 : 1;
            code.Add(new Edit(position - lead, lead + 1, Reference(slot, value, draft)));
            shown.Add(new Edit(position, 1, Show(slot.Place, value)));
        }
        if (arguments is not null && scanned.ArgumentsAt is { } end)
        {
            code.Add(new Edit(end, 0, " \"$@\""));
            shown.Add(new Edit(end, 0, " " + Show(Place.Bare, arguments)));
        }
        return draft.Finish(code, shown);
    }

    private static void Check(Slot slot, TextPiece value, string shell, string script)
    {
        if (slot.Place == Place.Comment)
            return;
        if (slot.Place == Place.Unsafe || (slot.Place == Place.DollarQuotes && shell == "sh"))
            throw ScriptDraft.Refusal(value, "a value cannot be kept as text at this place in a cmd");
        if (
            (slot.Use == WordUse.Number || slot.Place == Place.Arithmetic)
            && !Numbers.IsPlainNumber(value.Text)
            && value.Words.Count > 0
        )
            throw ScriptDraft.Refusal(
                value,
                "the shell evaluates this value as arithmetic, and it is not a number",
                "give a number, which 'type: int' checks; else "
            );
        // zsh's printf takes the argument of a %d for arithmetic.
        var isEvaluated =
            slot.Use == WordUse.VariableName
            || (shell == "zsh" && script.Contains("printf", StringComparison.Ordinal) && HasNumberFormat(script));
        if (isEvaluated && value.Words.Any(HidesCommand))
            throw ScriptDraft.Refusal(
                value,
                "the shell evaluates this value as a variable's name, and would run a command in it"
            );
    }

    private static bool HasNumberFormat(string script) =>
        script
            .Split('%')
            .Skip(1)
            .Any(after =>
                after.AsSpan().TrimStart("-+ #0123456789.")
                    is ['d' or 'i' or 'f' or 'e' or 'g' or 'x' or 'X' or 'o' or 'u' or '*', ..]
            );

    private static bool HidesCommand(string text) =>
        (text.Contains('[') || text.StartsWith('(') || text.Contains("=(", StringComparison.Ordinal))
        && text.AsSpan().ContainsAny("$`<>");

    private static string Reference(Slot slot, TextPiece value, ScriptDraft draft)
    {
        // Unquoted, a backslash only quotes the next character. Elsewhere it and the $ are text.
        var lead = slot is { Lead: '\\', Place: Place.Bare or Place.BareWord } ? "" : $"{slot.Lead}";
        string Name(string text) => $"${{{draft.Store(text)}}}";
        return slot.Place switch
        {
            Place.Comment => "",
            Place.Bare when IsRangeBound(slot, value, draft.Text) => value.Text,
            Place.Bare when value.Words.Count == 0 => Name(lead),
            Place.Bare => string.Join(' ', value.Words.Select((word, i) => $"\"{Name(i == 0 ? lead + word : word)}\"")),
            Place.BareWord => $"\"{Name(lead + value.Text)}\"",
            Place.SingleQuotes => $"'\"{Name(value.Text)}\"'",
            Place.DollarQuotes => $"'\"{Name(lead + value.Text)}\"$'",
            _ => Name(lead + value.Text),
        };
    }

    // {1..n} is expanded before variables are, so there the digits themselves go in.
    private static bool IsRangeBound(Slot slot, TextPiece value, string script) =>
        !value.IsSecret
        && slot.Lead is null
        && Numbers.IsDigits(value.Text)
        && (
            script.AsSpan(0, slot.Position).EndsWith("..")
            || (script.AsSpan(0, slot.Position).EndsWith("{") && script.AsSpan(slot.Position + 1).StartsWith(".."))
        );

    private static string Show(Place place, TextPiece value) =>
        place switch
        {
            _ when value.IsSecret => Piece.Mask,
            Place.Bare => string.Join(' ', value.Words.Select(ShellWords.Quote)),
            Place.BareWord => ShellWords.Quote(value.Text),
            Place.DoubleQuotes => ShellWords.EscapeForDoubleQuotes(value.Text),
            Place.SingleQuotes => value.Text.Replace("'", @"'\''"),
            Place.Comment => value.Text.ReplaceLineEndings(" "),
            _ => value.Text,
        };
}
