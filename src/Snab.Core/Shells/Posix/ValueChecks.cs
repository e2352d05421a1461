using Snab.Core.Notation;
using Snab.Core.Shells.Posix.Scanning;
using Snab.Core.Shells.Posix.Uses;
using Snab.Core.Templates;

namespace Snab.Core.Shells.Posix;

/// <summary>Holds each value that reaches a script against what the script does with it, and refuses those that would not stay text.</summary>
/// <param name="appended">The caller's words, where they were added to the last command.</param>
internal sealed class ValueChecks(ScriptDraft draft, ScannedScript script, CallerInputs inputs, TextPiece? appended)
{
    private const string PlainerHint = "give plainer values; 'type', 'pattern' and 'choices' can check them up front";
    private const string RawHint = "add '| raw' if it is meant as code";

    private VariableFlow? _flow;

    private Danger Danger =>
        field ??= new Danger(
            [.. draft.Values.Values.SelectMany(value => value.Words), .. inputs.Texts],
            script.Words.Where(word => word.Slots.Count > 0).SelectMany(word => word.Fields()).Select(one => one.Text)
        );

    public static SnabException NotUnderstood(TextPiece value, ScriptDraft draft, int lostAt)
    {
        var line = draft.LineAt(lostAt).Trim();
        var place = line == "" ? "its end" : $"'{line[..Math.Min(line.Length, 40)]}'";
        return Refusal(
            value,
            $"snab cannot follow the script at {place}",
            "close what is left open there; if the script is right, read the value from SNAB_FLAG_* or SNAB_ARG_*"
        );
    }

    /// <summary>A slot for each of the script's values. Throws for the first value that cannot stay text.</summary>
    public List<Slot> Slots()
    {
        _flow = script.LostAt is null ? CommandRules.Apply(script) : null;
        var slots = script.LostAt is null ? script.Slots : UnknownSlots();
        slots.ForEach(Check);
        if (script.LostAt is null)
            CheckInputs(_flow!);
        return slots;
    }

    private static SnabException Refusal(TextPiece value, string reason, string hint) =>
        new(FailureKind.InvalidTemplate, $"this value cannot be kept as text here: {reason}", value.Span, hint);

    private List<Slot> UnknownSlots()
    {
        var syntax = script.Slots.Where(slot => slot.Place == Place.Syntax).Select(slot => slot.Position).ToHashSet();
        List<Slot> slots = [];
        foreach (var (position, value) in draft.Values)
        {
            slots.Add(new Slot(position, syntax.Contains(position) ? Place.Syntax : Place.Unknown, value));
            slots[^1].UseAs(Use.Unknown);
        }
        return slots;
    }

    private void Check(Slot slot)
    {
        if (slot.Place == Place.Comment)
            return;
        CheckPlace(slot);
        // The words of a 0.2 file go to every cmd, whatever it is.
        var use = ReferenceEquals(slot.Value, appended) && slot.Use == Use.Number ? Use.Unknown : slot.Use;
        var before = draft.Text.AsSpan(0, slot.Position).TrimEnd("\"'\\") is [.., var c] ? c : ' ';
        foreach (var word in use == Use.Text ? [] : slot.Value.Words)
        {
            if (Objection(slot.LeadText + word, use, before) is { } objection)
                throw Refusal(slot.Value, objection, HintFor(use, word));
        }
    }

    private string? Objection(string text, Use use, char before = ' ') =>
        Danger.Objection(text, script.GlobsVariables && use == Use.ExpandedLater ? Use.Unknown : use, before);

    private string HintFor(Use use, string text) =>
        use switch
        {
            // To arithmetic both words are unset variables, and so 0.
            Use.Number when text is "true" or "false" => "for a bool, write {{ if NAME }}1{{ else }}0{{ end }}",
            Use.EvaluatedLater when _flow is { HasUnseenCode: true } =>
                "after 'source' or 'eval' any variable that the cmd sets may be a number; "
                    + "set it in the task's env instead, as env: {NAME: '{{ name }}'}, and use \"$NAME\" without copying it",
            Use.Number => $"give a number ('type: int' checks a flag or an arg up front); or {RawHint}",
            Use.Reexpanded => "give a plain name, or write '> FILE 2>&1'",
            _ => PlainerHint,
        };

    private void CheckPlace(Slot slot)
    {
        var value = slot.Value;
        const string Elsewhere = $"put it in a shell variable first, or use SNAB_FLAG_* or SNAB_ARG_*; or {RawHint}";
        if (slot.Place == Place.Syntax)
            throw Refusal(value, "it would be part of the script's syntax", $"write it out in the cmd; or {RawHint}");
        if (slot.Place == Place.Name)
            throw Refusal(
                value,
                "it would be part of a variable's name",
                "set such a variable with 'export' or 'env' before it, and read it with $(printenv NAME_{{ part }}); "
                    + "where the name ends before the value, write ${NAME}"
            );
        if (slot.Place == Place.Unknown && !CanBeWrittenOut(slot))
        {
            throw script.LostAt is { } lostAt
                ? NotUnderstood(value, draft, lostAt)
                : Refusal(value, "shells differ on the quoting at this place", Elsewhere);
        }
        if (slot.IsSplitLater && (value.Text.AsSpan().ContainsAny(" \t\n*?[\\(") || HoldsOwnSeparator(value.Text)))
            throw Refusal(
                value,
                "the shell would split it, or take it for a pattern",
                "put the whole ${ } in double quotes"
            );
    }

    /// <summary>Whether an <c>IFS</c> that the script sets could split the text.</summary>
    private bool HoldsOwnSeparator(string text)
    {
        var settings = script.Assignments.Where(one => one.Variable == "IFS").Select(one => one.Value).ToList();
        var areKnown = settings.Count >= draft.Text.AsSpan().Count("IFS=");
        foreach (var word in settings)
        {
            if (draft.Text.AsSpan(word.Start + word.Text.Length).StartsWith(" read "))
                continue;
            if (word.Fields().Exists(field => text.AsSpan().ContainsAny(field.Text.Replace("IFS=", ""))))
                return true;
            areKnown &= word.Reads.Count == 0 && !word.Text.Replace(@"\n", "").Replace(@"\t", "").Contains('\\');
        }
        return !areKnown && !text.All(char.IsLetterOrDigit);
    }

    /// <summary>Whether the value's own letters can go into the script, and read the same whatever the quoting.</summary>
    private bool CanBeWrittenOut(Slot slot)
    {
        var words = slot.Value.Words;
        var before = draft.Text.AsSpan(0, slot.Position);
        var beforeName = before.TrimEnd("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_\0");
        var joinsSyntax = slot.Lead is not null || beforeName is [.., '$' or '\\' or '{' or '~'];
        // Alone on its line it could end a here-document.
        var mayEndDocument =
            draft.Text.Contains("<<", StringComparison.Ordinal) && !draft.LineAt(slot.Position).Trim().Contains(' ');
        return !slot.Value.IsSecret
            && !joinsSyntax
            && !mayEndDocument
            && words.Count > 0
            && words.All(word => Danger.IsPlainWord(word) && !ShellNames.IsKeyword(word));
    }

    private void CheckInputs(VariableFlow flow)
    {
        foreach (var (name, text) in inputs.Variables)
            CheckInput($"${name}", text, flow.UseOf(name));
        foreach (var (index, text) in inputs.Arguments.Words.Index())
            CheckInput($"${index + 1}", text, flow.UseOf(ScannedScript.ArgumentName("", index + 1)));
    }

    private void CheckInput(string name, string text, Use use)
    {
        if (use != Use.Text && Objection(text, use) is { } objection)
            throw new SnabException(
                FailureKind.InvalidTemplate,
                $"the value in {name} cannot be kept as text in this cmd: {objection}",
                draft.Span,
                use == Use.EvaluatedLater ? HintFor(use, text) : PlainerHint
            );
    }
}
