using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;
using Snab.Core.Shells.Posix.Uses;
using Snab.Core.Templates;

namespace Snab.Core.Shells.Posix;

/// <summary>Puts values into a script for bash, sh or zsh, each as a reference to a variable.</summary>
internal static class PosixScript
{
    private const string RegexSyntax = @"\.[]{}()*+?^$|";

    /// <param name="appendsArguments">The caller's words go after the script's last command.</param>
    public static Script Compose(ScriptDraft draft, CallerInputs inputs, bool appendsArguments, PosixShell shell)
    {
        if (draft.Values.Count == 0 && !appendsArguments && inputs.Texts.All(Danger.IsHarmless))
            return draft.Finish([], []);
        var script = ScannedScript.Of(draft.Text, draft.Values, shell);
        var appended = appendsArguments ? inputs.Arguments with { Span = draft.Span } : null;
        if (appended is not null && script.LostAt is { } lostAt)
            throw ValueChecks.NotUnderstood(appended, draft, lostAt);
        if (appended is not null && script.ArgumentsAt is { } end)
        {
            draft = draft.WithWordAt(end, appended);
            script = ScannedScript.Of(draft.Text, draft.Values, shell);
        }

        var slots = new ValueChecks(draft, script, inputs, appended).Slots();
        List<Edit> code = script.LostAt is null ? [.. script.Edits] : [];
        List<Edit> shown = [];
        // Those in functions come first, since only what fits in the environment reaches an exported one.
        foreach (var slot in slots.Where(slot => slot.IsInFunction).Concat(slots.Where(slot => !slot.IsInFunction)))
        {
            var lead = slot.Lead is null ? 0 : 1;
            var reference = ReferenceEquals(slot.Value, appended) ? "\"$@\"" : Reference(slot, draft);
            code.Add(new Edit(slot.Position - lead, lead + 1, reference));
            shown.Add(new Edit(slot.Position, 1, Show(slot)));
        }
        return draft.Finish(code, shown);
    }

    private static string Reference(Slot slot, ScriptDraft draft)
    {
        var (value, lead) = (slot.Value, LeadOf(slot, draft.Text));
        // Code that gets to a shell without the variable fails, and does not go on with empty text.
        string Name(string text) =>
            $"${{{draft.Store(slot.IsInRegex ? EscapeRegex(text) : text, slot.IsInFunction)}?}}";
        return slot.Place switch
        {
            Place.Comment => "",
            Place.Unknown => value.Text,
            Place.Bare when IsRangeBound(slot, draft.Text) => value.Text,
            Place.Bare when value.Words.Count == 0 => Name(lead),
            Place.Bare => string.Join(' ', value.Words.Select((word, i) => $"\"{Name(i == 0 ? lead + word : word)}\"")),
            Place.BareWord => $"\"{Name(lead + value.Text)}\"",
            Place.SingleQuotes => $"'\"{Name(lead + value.Text)}\"'",
            Place.DollarQuotes => $"'\"{Name(lead + value.Text)}\"$'",
            _ => Name(lead + value.Text),
        };
    }

    // In arithmetic, h- and -3 would make h--3.
    private static string LeadOf(Slot slot, string script)
    {
        var followsMinus = script.AsSpan(0, slot.Position).TrimEnd("\"'").EndsWith("-");
        return slot.Use == Use.Number && followsMinus && slot.Value.Text.StartsWith('-') ? " " : slot.LeadText;
    }

    private static string EscapeRegex(string text) =>
        string.Concat(text.Select(c => RegexSyntax.Contains(c) ? $"\\{c}" : $"{c}"));

    // {1..n} is expanded before variables are, so there the digits themselves go in.
    private static bool IsRangeBound(Slot slot, string script)
    {
        var digits = slot.Value.Text is ['-', .. var unsigned] ? unsigned : slot.Value.Text;
        if (slot.Value.IsSecret || slot.Lead is not null || !Numbers.IsDigits(digits))
            return false;
        var before = script.AsSpan(0, slot.Position);
        return before.EndsWith("..") || (before.EndsWith("{") && script.AsSpan(slot.Position + 1).StartsWith(".."));
    }

    private static string Show(Slot slot) =>
        slot.Place switch
        {
            _ when slot.Value.IsSecret => Piece.Mask,
            Place.Bare => string.Join(' ', slot.Value.Words.Select(ShellWords.Quote)),
            Place.BareWord => ShellWords.Quote(slot.Value.Text),
            Place.Expanding when slot.IsInDoubleQuotes => ShellWords.EscapeForDoubleQuotes(slot.Value.Text),
            Place.SingleQuotes => slot.Value.Text.Replace("'", @"'\''"),
            Place.Comment => slot.Value.Text.ReplaceLineEndings(" "),
            _ => slot.Value.Text,
        };
}
