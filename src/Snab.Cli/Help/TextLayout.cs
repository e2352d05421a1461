namespace Snab.Cli.Help;

internal static class TextLayout
{
    private const int Indent = 2;
    private const int Gap = 3;

    /// <summary>Terms in one column and texts in the next. A term too long for the column has its text below it.</summary>
    public static void AppendRows(StringBuilder text, IReadOnlyList<Row> rows, int width, Style style)
    {
        var widths = rows.Select(row => row.Term.Length).Where(length => length <= width * 2 / 5);
        var column = Indent + widths.DefaultIfEmpty(Gap).Max() + Gap;
        foreach (var row in rows)
        {
            var term = DiagnosticRenderer.Printable(row.Term);
            text.Append(' ', Indent).Append(style.Cyan(term));
            var at = Indent + term.Length;
            foreach (var line in row.Text == "" ? [] : Wrap(row.Text.ReplaceLineEndings(" "), width - column))
            {
                if (at + 1 >= column)
                    text.Append('\n').Append(' ', column);
                else
                    text.Append(' ', column - at);
                text.Append(line);
                at = column;
            }
            text.Append('\n');
        }
    }

    /// <summary>Breaks at spaces, keeping the line's own indentation.</summary>
    public static IEnumerable<string> Wrap(string line, int width)
    {
        line = DiagnosticRenderer.Printable(line).TrimEnd();
        var indent = line[..^line.TrimStart().Length];
        while (line.Length > width)
        {
            var space = line.LastIndexOf(' ', width);
            if (space <= indent.Length && (space = line.IndexOf(' ', Math.Max(width, indent.Length))) < 0)
                break;
            yield return line[..space].TrimEnd();
            line = indent + line[space..].TrimStart();
        }
        yield return line;
    }
}
