using Snab.Core.Platform;

namespace Snab.Core.Loading.Imports;

/// <summary>Lists a Makefile's explicit targets by reading it. Asking make would run its <c>$(shell …)</c>.</summary>
internal sealed class MakefileTargets
{
    private readonly SourceFile _file;
    private readonly OrderedDictionary<string, ImportedName> _targets = [];
    private char? _ownRecipePrefix;
    private bool _isInRule;
    private int _openDefines;
    private string? _commentAbove;

    private MakefileTargets(SourceFile file) => _file = file;

    public static List<ImportedName> Read(SourceFile file)
    {
        var reader = new MakefileTargets(file);
        foreach (var (text, start) in LogicalLines(file.Text))
            reader.ReadLine(text, start);
        return [.. reader._targets.Values];
    }

    private void ReadLine(string text, int start)
    {
        var above = _commentAbove;
        _commentAbove = null;
        var looksLikeRecipe = text.StartsWith(_ownRecipePrefix ?? '\t');
        if (looksLikeRecipe && (_isInRule || _openDefines > 0))
            return;

        var line = new MakefileLine(text);
        if (_openDefines > 0)
        {
            if (line.FirstWord is "define" or "endef")
                _openDefines += line.FirstWord == "define" ? 1 : -1;
        }
        else if (line.FirstWord == "")
        {
            var comment = text.TrimStart();
            if (
                comment.StartsWith("##", StringComparison.Ordinal)
                && !comment.StartsWith("##@", StringComparison.Ordinal)
            )
                _commentAbove = HelpIn(comment);
        }
        else if (line.AsAssignment() is { } assignment)
        {
            _isInRule = false;
            Assign(assignment);
        }
        else if (line.IsDirective)
            _isInRule &= line.IsConditional;
        else if (!looksLikeRecipe)
        {
            _isInRule = true;
            foreach (var name in line.Targets())
                Add(name, HelpIn(line.Remainder) ?? WithoutName(above, name), start);
            if (text.StartsWith(".PHONY", StringComparison.Ordinal))
                _commentAbove = above;
        }
    }

    private void Assign(MakeAssignment assignment)
    {
        if (assignment.Operator == MakeAssignment.Define)
            _openDefines++;
        // make has this variable from the start, so ?= does nothing to it.
        if (assignment.Name != ".RECIPEPREFIX" || assignment.Operator == "?=")
            return;
        // The usual way to spell a space is to put it after a reference to nothing.
        var value = assignment.Value.TrimStart(MakefileLine.Masked);
        if (assignment.Operator != "+=" || _ownRecipePrefix is null)
            _ownRecipePrefix = value == "" ? null : value[0];
    }

    private void Add(string name, string? help, int start)
    {
        if (_targets.GetValueOrDefault(name)?.Description is null)
            _targets[name] = new ImportedName(name, help, new SourceSpan(_file, start, 0));
    }

    private static string? WithoutName(string? help, string name) =>
        help?.StartsWith(name + ":", StringComparison.Ordinal) == true ? help[(name.Length + 1)..].Trim() : help;

    private static string? HelpIn(string text)
    {
        var at = text.IndexOf("##", StringComparison.Ordinal);
        var help = at < 0 ? "" : text[at..].Trim('#', ' ', '\t');
        return help == "" ? null : TextDecoding.Legible(help);
    }

    private static IEnumerable<(string Text, int Start)> LogicalLines(string text)
    {
        for (var start = 0; start < text.Length; )
        {
            var end = text.IndexOf('\n', start);
            while (end >= 0 && MakefileLine.IsEscaped(text, end))
                end = text.IndexOf('\n', end + 1);
            end = end < 0 ? text.Length : end;
            yield return (text[start..end].Replace("\\\n", " "), start);
            start = end + 1;
        }
    }
}
