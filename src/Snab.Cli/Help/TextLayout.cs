namespace Snab.Cli.Help;

internal static class TextLayout
{
    private const int Indent = 2;
    private const int Gap = 3;

    /// <summary>Terms in one column and texts in the next. A term too long for the column has its text below it.</summary>
    public static void AppendRows(StringBuilder text, IReadOnlyList<Row> rows, int width, Style style)
    {
        var widths = rows.Select(row => Cells.Of(row.Term)).Where(length => length <= width * 2 / 5);
        var column = Indent + widths.DefaultIfEmpty(Gap).Max() + Gap;
        foreach (var row in rows)
        {
            var term = DiagnosticRenderer.Printable(row.Term);
            text.Append(' ', Indent).Append(style.Cyan(term));
            var at = Indent + Cells.Of(term);
            foreach (var line in row.Paragraphs.SelectMany(part => Wrap(part, width - column).Prepend("")).Skip(1))
            {
                if (line == "")
                    text.Append('\n');
                else if (at + 1 >= column)
                    text.Append('\n').Append(' ', column);
                else
                    text.Append(' ', column - at);
                text.Append(line);
                at = column;
            }
            text.Append('\n');
        }
    }

    /// <summary>Breaks at spaces, or after a wide character, keeping the line's own indentation.</summary>
    public static IEnumerable<string> Wrap(string line, int width)
    {
        line = DiagnosticRenderer.Printable(line).TrimEnd();
        var indent = line[..^line.TrimStart().Length];
        while (Cells.Of(line) > width && BreakIn(line, indent.Length, width) is > 0 and var end)
        {
            yield return line[..end].TrimEnd();
            line = indent + line[end..].TrimStart();
        }
        yield return line;
    }

    /// <summary>Negative when the rest is one word.</summary>
    private static int BreakIn(string line, int indent, int width)
    {
        var fitting = Cells.Cut(line, width).Length;
        if (fitting >= line.Length)
            return -1;
        // Chinese and Japanese have no spaces between words.
        if (fitting > indent && !char.IsSurrogate(line[fitting - 1]) && Cells.Of(line[(fitting - 1)..fitting]) > 1)
            return fitting;
        var space = line.LastIndexOf(' ', fitting);
        return space > indent ? space : line.IndexOf(' ', Math.Max(fitting, indent));
    }
}
