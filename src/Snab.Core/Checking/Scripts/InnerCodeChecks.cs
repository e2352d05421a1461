using Snab.Core.Notation;
using Snab.Core.Shells;
using Snab.Core.Shells.Posix.Scanning;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Checking.Scripts;

/// <summary>Finds a caller's text where a program will read it as code, which snab's own quoting cannot prevent.</summary>
internal static class InnerCodeChecks
{
    private const string JoinFirst = """join other words first, as in ("Hi " + name) | toJson""";

    /// <summary>It holds <see cref="Samples.Awkward"/>, and no function has escaped that.</summary>
    public static bool IsVerbatim(Piece piece) => Holds(piece, Samples.Awkward);

    /// <summary>The value's expression as the file has it, for a hint.</summary>
    public static string Spelling(TextPiece value) =>
        value.Span.File?.Text.Substring(value.Span.Start, value.Span.Length) is { Length: < 60 } written
        && !written.AsSpan().ContainsAny("{\n")
            ? written.Trim()
            : "NAME";

    public static IEnumerable<Diagnostic> Of(ScannedScript script, SampleScript sample)
    {
        var words = script.Words.Union(script.Commands.SelectMany(command => command.Inputs));
        return InnerCode
            .In(script)
            .SelectMany(code => Values(code).Concat(Variables(code, script, sample)))
            .Concat(words.SelectMany(word => QuotesAroundQuoted(word, script).Concat(InJson(word))))
            .Concat(script.Commands.SelectMany(InPrintedJson));
    }

    /// <summary>A number would pass, but in a string the author expects text.</summary>
    public static IEnumerable<Diagnostic> OfOtherLanguage(SampleScript sample)
    {
        if (sample.Interpreter.Language != Language.Other || sample.Outcome.Refusal is not { } refusal)
            yield break;
        foreach (var (position, value) in sample.Draft.Values.Where(one => IsVerbatim(one.Value)))
        {
            var before = sample.Draft.Text[..position].Split('\n')[^1];
            if (before.Count('"') % 2 == 1 || before.Count('\'') % 2 == 1)
                yield return Diagnostic.Warning(
                    $"any value but a number would be refused inside this {sample.Interpreter.Name} script",
                    value.Span,
                    refusal.Hint
                );
        }
    }

    private static bool Holds(Piece piece, string part) =>
        piece.Text.Contains(part, StringComparison.OrdinalIgnoreCase);

    private static bool IsShellQuoted(TextPiece value) => Holds(value, @"'\''b") || Holds(value, @"\$(d)");

    private static bool IsShellCode(TextPiece value) => Holds(value, "$(d)") && !IsShellQuoted(value);

    private static IEnumerable<Diagnostic> Values(InnerCode code)
    {
        // A program that is nothing but the value is the caller's own, as in `jq {{ filter }}`.
        var words = code.Words.Where(word => code.IsForShell || word.Outline.Length > 1);
        foreach (var value in words.SelectMany(word => word.Slots).Select(slot => slot.Value))
        {
            if (code.IsForShell ? IsShellCode(value) : IsVerbatim(value))
                yield return Diagnostic.Warning(
                    $"a caller's text becomes code for {code.Reader} here",
                    value.Span,
                    HintFor(code, Spelling(value))
                );
        }
    }

    private static IEnumerable<Diagnostic> Variables(InnerCode code, ScannedScript script, SampleScript sample)
    {
        foreach (var word in code.IsForShell ? code.Words : [])
        {
            // What a command prints, as in eval "$(tool "$name")", is no longer the value.
            if (word.Text.Contains("$(") || word.Text.Contains("@Q}"))
                continue;
            // A name that is still in the word is left for the second shell to expand, which is safe.
            var expanded = word.Reads.Except(ShellNames.NamesIn($"{word.Outline}"));
            if (expanded.FirstOrDefault(name => HoldsCallerText(name, script, sample.Scope)) is not { } found)
                continue;
            var variable = found == ScannedScript.ArgumentName("") ? "@" : found.Trim();
            var mend =
                variable == "@"
                    ? "{{ args | shquote }}"
                    : $"{{{{ NAME | shquote }}}} or bash's $(printf %q \"${variable}\")";
            yield return Diagnostic.Warning(
                $"the caller's text in ${variable} becomes code for {code.Reader} here",
                sample.Locate(word.Start),
                $"write {mend}, with no inner quotes around it"
            );
        }
    }

    private static bool HoldsCallerText(string variable, ScannedScript script, Scope scope)
    {
        if (variable.StartsWith(ScannedScript.ArgumentName(""), StringComparison.Ordinal))
        {
            var words = GoFormat.Words(scope.Find("args")?.Data);
            var meant = int.TryParse(variable, out var position) ? words.Skip(position - 1).Take(1) : words;
            return IsShellCode(new TextPiece([.. meant], default));
        }
        var inEnvironment = Unless.Faulty(() => scope.Find(Samples.InEnvironment(variable))?.Data);
        if (IsShellCode(new TextPiece(GoFormat.Words(inEnvironment), default)))
            return true;
        return script.Assignments.Exists(one =>
            one.Variable == variable && one.Value.Slots.Exists(slot => IsShellCode(slot.Value))
        );
    }

    private static string HintFor(InnerCode code, string name) =>
        code.Reader switch
        {
            _ when code.IsForShell =>
                $"write {{{{ {name} | shquote }}}}, and give that shell no quotes of your own around it",
            "jq" => $"pass it as jq --arg v {{{{ {name} }}}}, and use $v in the program",
            "sed" => $"limit it with 'pattern' or 'choices', or write V={{{{ {name} }}}} perl -pe 's/old/$ENV{{V}}/'",
            [.., 'a', 'w', 'k'] =>
                $"write V={{{{ {name} }}}} before {code.Reader}, and use ENVIRON[\"V\"] in the program",
            _ => $"write V={{{{ {name} }}}} before {code.Reader}, and read V from the environment in the program",
        };

    // Whichever program gets the word, shquote says that a shell will read it.
    private static IEnumerable<Diagnostic> QuotesAroundQuoted(Word word, ScannedScript outer)
    {
        if (!word.Slots.Exists(slot => IsShellQuoted(slot.Value)))
            return [];
        var text = word.Outline.ToString();
        var positions = Enumerable.Range(0, text.Length).Where(at => text[at] == ScriptDraft.Mark);
        var values = positions.Zip(word.Slots).ToDictionary(pair => pair.First, pair => pair.Second.Value);
        var inner = ScannedScript.Of(text, values, outer.Shell);
        return inner
            .Slots.Where(slot =>
                inner.LostAt is null
                && IsShellQuoted(slot.Value)
                && (slot.Place == Place.SingleQuotes || slot.IsInDoubleQuotes)
            )
            .Select(slot =>
                Diagnostic.Warning(
                    "the quotes around this value undo those that shquote adds",
                    slot.Value.Span,
                    "remove the inner quotes, which the second shell would see"
                )
            );
    }

    private static bool IsJson(Word word)
    {
        var text = string.Concat(word.Outline.ToString().Replace(@"\n", "").Where(c => !char.IsWhiteSpace(c)));
        // As in --data={"a":1}.
        var start = text.AsSpan().IndexOfAny('{', '[');
        return start >= 0
            && (start == 0 || text[start - 1] == '=')
            && text[^1] is '}' or ']'
            && text.AsSpan(start).TrimStart("{[") is ['"', ..];
    }

    private static IEnumerable<Diagnostic> InJson(Word word)
    {
        var (parts, quotes) = (word.Outline.ToString().Replace("\\\"", "").Split(ScriptDraft.Mark), 0);
        foreach (var (before, slot) in IsJson(word) ? parts.Zip(word.Slots) : [])
        {
            var isInString = (quotes += before.Count('"')) % 2 == 1;
            if (IsVerbatim(slot.Value))
                yield return BreaksJson(slot.Value, "in place of the whole string and its quotes");
            else if (isInString && slot.Value.Text is ['"', .., '"'])
                yield return Diagnostic.Warning(
                    "this value brings its own quotes, so the JSON is never valid",
                    slot.Value.Span,
                    $"remove the quotes around it; {JoinFirst}"
                );
        }
    }

    private static IEnumerable<Diagnostic> InPrintedJson(CommandWords command) =>
        command.Words is [{ Text: "printf" }, var format, .. var values] && IsJson(format)
            ? values
                .SelectMany(word => word.Slots)
                .Where(slot => IsVerbatim(slot.Value))
                .Select(slot => BreaksJson(slot.Value, "here, and no quotes around its %s"))
            : [];

    private static Diagnostic BreaksJson(TextPiece value, string place) =>
        Diagnostic.Warning(
            "a quote or a backslash in a caller's text would break this JSON, or add to it",
            value.Span,
            $"write {{{{ {Spelling(value)} | toJson }}}} {place}; {JoinFirst}, and give a number 'type: int'"
        );
}
