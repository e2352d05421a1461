using System.Globalization;
using System.Text.RegularExpressions;

namespace Snab.Cli.Docs;

internal abstract record TextBlock;

internal sealed record Paragraph(List<string> Lines) : TextBlock;

/// <summary>Lines that keep their breaks and spaces.</summary>
internal sealed record Preformatted(string Text, string Language = "") : TextBlock;

/// <param name="Marker">As it was written, such as <c>-</c> or <c>2.</c></param>
internal sealed record ListItem(string Marker, List<TextBlock> Body) : TextBlock
{
    public int? Number => Marker.Length > 1 ? int.Parse(Marker[..^1], CultureInfo.InvariantCulture) : null;
}

/// <summary>Finds the layout of a description, which is written for a terminal, so that a page can keep it.</summary>
internal sealed partial class TextBlocks
{
    private const int TabWidth = 8;
    private const int CodeIndent = 4;
    private const int MaxListDepth = 8;

    private readonly List<string> _lines;
    private readonly int _depth;
    private int _at;

    private TextBlocks(List<string> lines, int depth) => (_lines, _depth) = (lines, depth);

    public static List<TextBlock> Parse(string text) => new TextBlocks(Lines(text), 0).ReadAll();

    /// <summary>The lines as a terminal shows them: with spaces for tabs, and none at the end.</summary>
    public static List<string> Lines(string text) => [.. text.ReplaceLineEndings("\n").Split('\n').Select(ExpandTabs)];

    private List<TextBlock> ReadAll()
    {
        List<TextBlock> blocks = [];
        while (_at < _lines.Count)
        {
            if (_lines[_at] == "")
                _at++;
            else
                blocks.Add(ReadBlock(_lines[_at]));
        }
        return blocks;
    }

    private TextBlock ReadBlock(string first)
    {
        if (Fence().Match(first) is { Success: true } fence)
            return ReadFenced(fence);
        if (IsItem(first))
            return ReadItem(ItemStart().Match(first));
        if (IsTableRow(first))
            return new Preformatted(string.Join('\n', ReadWhile(IsTableRow)));
        if (IndentOf(first) == 0)
            return new Paragraph(ReadWhile(IsProse));
        var lines = ReadIndented(1);
        return new Preformatted(string.Join('\n', Outdent(lines, int.MaxValue)));
    }

    private Preformatted ReadFenced(Match opening)
    {
        var fence = opening.Groups["fence"].Value;
        bool Closes(string line) => line.Trim().Length >= fence.Length && line.Trim().All(c => c == fence[0]);
        _at++;
        var lines = ReadWhile(line => !Closes(line));
        _at++;
        var text = string.Join('\n', Outdent(lines, IndentOf(opening.Value)));
        return new Preformatted(text, opening.Groups["language"].Value);
    }

    private ListItem ReadItem(Match start)
    {
        var first = _lines[_at++];
        var rest = Outdent(ReadIndented(IndentOf(first) + 1), start.Length);
        var body = new TextBlocks([first[start.Length..], .. rest], _depth + 1).ReadAll();
        return new ListItem(start.Groups["marker"].Value, body);
    }

    private List<string> ReadIndented(int least)
    {
        var lines = ReadWhile(line => line == "" || IndentOf(line) >= least);
        return lines[..(lines.FindLastIndex(line => line != "") + 1)];
    }

    private List<string> ReadWhile(Func<string, bool> belongs)
    {
        var start = _at;
        while (_at < _lines.Count && belongs(_lines[_at]))
            _at++;
        return _lines[start.._at];
    }

    private bool IsItem(string line) =>
        _depth < MaxListDepth && (_depth > 0 || IndentOf(line) < CodeIndent) && ItemStart().IsMatch(line);

    private bool IsProse(string line) =>
        line != "" && IndentOf(line) == 0 && !IsItem(line) && !IsTableRow(line) && !Fence().IsMatch(line);

    private static bool IsTableRow(string line) => line.StartsWith('|');

    private static int IndentOf(string line) => line.Length - line.TrimStart(' ').Length;

    /// <summary>Removes the indentation that all the lines share, up to <paramref name="most"/> spaces.</summary>
    private static List<string> Outdent(List<string> lines, int most)
    {
        var shared = lines.Where(line => line != "").Select(IndentOf).Append(most).Min();
        return lines.ConvertAll(line => line == "" ? line : line[shared..]);
    }

    private static string ExpandTabs(string line)
    {
        var expanded = new StringBuilder();
        foreach (var c in line)
        {
            if (c == '\t')
                expanded.Append(' ', TabWidth - (expanded.Length % TabWidth));
            else
                expanded.Append(c);
        }
        return expanded.ToString().TrimEnd();
    }

    [GeneratedRegex("^ *(?<marker>[-*+]|(0|[1-9][0-9]{0,8})[.)]) +")]
    private static partial Regex ItemStart();

    [GeneratedRegex("^ {0,3}(?<fence>```+|~~~+) *(?<language>[A-Za-z0-9+#-]*)$")]
    private static partial Regex Fence();
}
