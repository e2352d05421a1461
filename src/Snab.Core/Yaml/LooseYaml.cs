using YamlDotNet.Core;

namespace Snab.Core.Yaml;

/// <summary>
/// Go's YAML parser, which go-task and SnaB use, takes some text that the standard and YamlDotNet refuse. This
/// respells such a place after the parser has stopped at it, and maps positions back to the file.
/// </summary>
internal sealed class LooseYaml(string original)
{
    // Each mend costs another parse.
    private const int MaxEdits = 1000;
    private const int MaxTextParsed = 2_000_000;

    private readonly List<(int At, int Growth)> _edits = [];
    private int _mendedFlow = -1;
    private long _parsed;

    public string Text { get; private set; } = original;

    public int InOriginal(long index)
    {
        for (var i = _edits.Count - 1; i >= 0; i--)
            index = index > _edits[i].At ? Math.Max(_edits[i].At, index - _edits[i].Growth) : index;
        return (int)index;
    }

    /// <param name="flow">The start of the outermost open [ or {, or else the end of what was last read.</param>
    public bool TryMend(Exception failure, int flow)
    {
        if ((_parsed += Text.Length) > MaxTextParsed || _edits.Count > MaxEdits)
            return false;
        if (failure is not YamlException { Message: var reason } yaml)
            return TryIndentFlow(flow);
        var at = (int)Math.Min(yaml.End.Index, Text.Length);
        bool Says(string part) => reason.Contains(part, StringComparison.Ordinal);
        if (Says("double-quoted scalar, found wrong indentation"))
            Edit(at, 0, new string(' ', (int)yaml.Start.Column));
        else if (Says("unknown escape") && Text.AsSpan(at) is ['\\', '\'', ..])
            Edit(at, 1, "");
        else if (Says("comment") && Text.AsSpan(at) is ['#', ..] or [']', '#', ..] && Text[at - 1] != ' ')
            Edit(Text.IndexOf('#', at), 0, " ");
        else
            return false;
        return true;
    }

    // Inside brackets, indentation means nothing to Go.
    private bool TryIndentFlow(int from)
    {
        var start = Text.Length - Text.AsSpan(from).TrimStart(" \n:-").Length;
        if (start <= _mendedFlow || Text.AsSpan(start) is not ['[' or '{', ..])
            return false;
        var lineEnds = LineEndsInside(_mendedFlow = start);
        var indent = new string(' ', start - Text.LastIndexOf('\n', start));
        if (lineEnds.Count is 0 or > MaxEdits)
            return false;
        foreach (var at in Enumerable.Reverse(lineEnds))
            Edit(at + 1, 0, indent);
        return true;
    }

    /// <summary>None when the bracket is never closed.</summary>
    private List<int> LineEndsInside(int open)
    {
        List<int> lineEnds = [];
        var (depth, until) = (0, '\0');
        for (var at = open; at < Text.Length; at++)
        {
            var c = Text[at];
            if (c == '\n')
                lineEnds.Add(at);
            if (until == '"' && c == '\\')
                at++;
            else if (until != '\0')
                until = c == until ? '\0' : until;
            else if (c is '"' or '\'' or '#' && " \n[{,:'".Contains(Text[at - 1]))
                until = c == '#' ? '\n' : c;
            else if (c is '[' or '{')
                depth++;
            else if (c is ']' or '}' && --depth == 0)
                return lineEnds;
        }
        return [];
    }

    private void Edit(int at, int length, string text)
    {
        Text = string.Concat(Text.AsSpan(0, at), text, Text.AsSpan(at + length));
        _edits.Add((at, text.Length - length));
    }
}
