using Snab.Core.Notation;
using Snab.Core.Shells;
using Snab.Core.Shells.Posix.Scanning;
using Snab.Core.Templates;

namespace Snab.Core.Checking.Scripts;

/// <summary>Finds a variable of the author's that reads like shell code, and stays one word of text.</summary>
internal static class LiteralChecks
{
    private const string TakeFiles = " rm cp mv ls cat chmod chown wc head tail touch shellcheck ";
    private const string NamesOfLists = " files dirs folders paths sources packages pkgs targets services hosts args ";
    private const string RunTheRest = " sudo exec command time nohup xargs ";

    public static IEnumerable<Diagnostic> Of(ScannedScript script, Scope scope)
    {
        // A second shell does expand the text.
        var inner = InnerCode.In(script).SelectMany(code => code.Words);
        foreach (var word in script.Words.Except(inner))
        {
            foreach (var slot in word.Slots.Where(slot => slot.Place is not (Place.SingleQuotes or Place.DollarQuotes)))
            {
                var name = InnerCodeChecks.Spelling(slot.Value);
                var variable = TemplateNames.Resolve(name.TrimStart('.'), scope.OwnNames);
                if (variable is null || scope.FindIfKnown(variable) is not { Data: string text, Marks: Marks.None })
                    continue;
                if (text is "~" or ['~', '/', ..] && word.Outline[0] == ScriptDraft.Mark && word.Slots[0] == slot)
                    yield return Diagnostic.Warning(
                        $"'{variable}' stays text, so its ~ is not the home folder",
                        slot.Value.Span,
                        "in the variable, write '{{ environ.HOME }}' for the ~"
                    );
                else if (Effect(variable, text, word, script) is { } effect)
                    yield return Diagnostic.Warning(
                        $"'{variable}' stays text, so {effect}",
                        slot.Value.Span,
                        $"if it is code, write {{{{ {name} | raw }}}}"
                    );
            }
        }
    }

    /// <summary>How the text differs from the code that it seems to be; null when it seems to be text.</summary>
    private static string? Effect(string variable, string text, Word word, ScannedScript script)
    {
        if (HasExpansion(text))
            return "its $ is not expanded";
        // Quotes show that the author wants one word.
        if (word.Slots[0].Place != Place.Bare)
            return null;
        var parts = text.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var isPattern = text.AsSpan().ContainsAny('*', '?');
        if (script.Commands.Find(command => command.Words.Contains(word))?.Words is not { } words)
        {
            var isItem = script.Assignments.Exists(assignment => assignment.Value == word);
            return isItem && (parts.Length > 1 || isPattern) ? "it is one item, and no list" : null;
        }
        var before = words[..words.IndexOf(word)].ConvertAll(earlier => earlier.Text);
        var program = InnerCode.NameOf(words[0]);
        if (isPattern && ShellNames.IsIn(TakeFiles, program))
            return "it is one file's name, and no pattern";
        if (word.Text.Length > 1 || program is "echo" or "printf" or "[" or "test")
            return null;
        if (before.TrueForAll(earlier => ShellNames.IsIn(RunTheRest, earlier)))
            return IsOneProgram(parts) ? null : "all of it is taken for the name of one program";
        var isList = parts.Length > 1 && ShellNames.IsIn(NamesOfLists, variable.Split('_', '-')[^1].ToLowerInvariant());
        if (isList && !before[^1].StartsWith("--", StringComparison.Ordinal))
            return "it is one argument, and no list";
        // As in `-ldflags '-s -w'`.
        var holdsOptions = before[^1] is ['-', .., 's'] or "-e" or "--";
        var isSyntax = parts is [['>', ..] or ['2' or '&', '>', ..] or "|" or "&&" or "||", ..] && text.Length > 2;
        return isSyntax || (parts is [['-', _, ..], _, ..] && !holdsOptions)
            ? "the program gets it as one argument"
            : null;
    }

    // A $ elsewhere is more often that of a price, a pattern or another language.
    private static bool HasExpansion(string text)
    {
        bool StartsPart(int at) => at == 0 || text[at - 1] is '/' or '=' or ':' or '-';
        bool IsExpansion(int at) =>
            text.AsSpan(at) switch
            {
                ['$', '(', >= 'a' and <= 'z', ..] or ['$', '{', >= 'A' and <= 'Z', ..] => true,
                ['$', >= 'A' and <= 'Z', ..] => StartsPart(at),
                _ => false,
            };
        return Enumerable.Range(0, text.Length).Any(IsExpansion);
    }

    // As in /Applications/My App/bin/tool.
    private static bool IsOneProgram(string[] parts) =>
        parts is [var only]
            ? !only.Contains('=')
            : parts is [var first, .., var last]
                && first.AsSpan().ContainsAny('/', '\\')
                && last.AsSpan().ContainsAny('/', '\\')
                && !parts.Any(part => part.StartsWith('-'));
}
