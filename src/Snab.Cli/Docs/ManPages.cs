using System.Diagnostics;
using Snab.Cli.Help;

namespace Snab.Cli.Docs;

internal static class ManPages
{
    /// <summary>The text of each file, by its name.</summary>
    public static Dictionary<string, string> Render(Manual manual, bool isSingleFile) =>
        (isSingleFile ? manual.Pages.Take(1) : manual.Pages).ToDictionary(
            page => $"{manual.NameOf(page.Command, '-')}.1",
            page => File(manual, page, isSingleFile)
        );

    private static string File(Manual manual, CommandPage page, bool hasAllCommands)
    {
        var (command, name) = (page.Command, manual.NameOf(page.Command, '-'));
        var source = $"{manual.Root.Word} {command.Bundle?.Version}".Trim();
        var text = new StringBuilder(
            $".\\\" {manual.Mark}\n.TH {Quoted(name.ToUpperInvariant())} 1 \"\" {Quoted(source)}\n"
        );
        // No hyphens or spaces are added, since they would read as part of a flag or a path.
        text.Append(".nr HY 0\n.nh\n.ds AD l\n.ad l\n");
        var brief = CommandPage.Brief(command);
        var about = brief == "" ? command.Path.ReplaceLineEndings(" ") : brief;
        text.Append(".SH NAME\n").Append(Escape(name)).Append(" \\- ").Append(Escape(about)).Append('\n');
        AppendBody(text, page, title => $".SH {Quoted(title.ToUpperInvariant())}\n");
        foreach (var inner in hasAllCommands ? manual.Pages.Skip(1) : [])
        {
            text.Append(".SH ").Append(Quoted(inner.Command.Path)).Append('\n');
            AppendBody(text, inner, title => $".SS {Quoted(title)}\n");
        }
        var commands = manual.Pages.Select(other => other.Command);
        var related = commands.Where(other => other.Parent == command || other == command.Parent).ToList();
        if (!hasAllCommands && related.Count > 0)
            text.Append(".SH \"SEE ALSO\"\n")
                .AppendJoin(",\n", related.Select(other => $"\\fB{Escape(manual.NameOf(other, '-'))}\\fR(1)"))
                .Append('\n');
        return text.ToString();
    }

    private static void AppendBody(StringBuilder text, CommandPage page, Func<string, string> heading)
    {
        text.Append(heading("Synopsis")).Append(Verbatim(string.Join('\n', page.Usages())));
        if ($"{page.Text}\n\n{page.Confirmation}".Trim() is { Length: > 0 } description)
            AppendBlocks(text.Append(heading("Description")), TextBlocks.Parse(description));
        if (page.Warning is { } warning)
            AppendBlocks(text.Append(heading("Deprecated")), TextBlocks.Parse(warning));
        foreach (var (title, rows) in page.Sections)
        {
            text.Append(heading(title));
            foreach (var row in rows)
                text.Append(".TP\n\\fB")
                    .Append(Escape(row.Term.Trim().ReplaceLineEndings(" ")))
                    .Append("\\fR\n")
                    .Append(row.Text == "" ? "\\&" : string.Join("\n.IP\n", row.Paragraphs.Select(Escape)))
                    .Append('\n');
        }
        if (page.Example is { Length: > 0 } example)
            text.Append(heading("Examples")).Append(Verbatim(example));
        if (page.Footer is { Length: > 0 } footer)
            AppendBlocks(text.Append(heading("Notes")), TextBlocks.Parse(footer));
    }

    private static void AppendBlocks(StringBuilder text, List<TextBlock> blocks)
    {
        for (var i = 0; i < blocks.Count; i++)
        {
            if (blocks[i] is ListItem item)
            {
                AppendItem(text, item);
                continue;
            }
            if (i > 0)
                text.Append(".PP\n");
            text.Append(
                blocks[i] switch
                {
                    Paragraph paragraph => Escape(string.Join('\n', paragraph.Lines)) + "\n",
                    Preformatted block => $".RS 4\n{Verbatim(block.Text)}.RE\n",
                    _ => throw new UnreachableException(),
                }
            );
        }
    }

    private static void AppendItem(StringBuilder text, ListItem item)
    {
        var indent = item.Marker.Length + 1;
        var marker = item.Number is null ? "\\(bu" : item.Marker;
        text.Append(".IP ").Append(marker).Append(' ').Append(indent).Append('\n');
        var first = item.Body[0] as Paragraph;
        if (first is not null)
            AppendBlocks(text, [first]);
        var rest = first is null ? item.Body : item.Body[1..];
        if (rest.Count == 0)
            return;
        text.Append(".RS ").Append(indent).Append(rest[0] is ListItem ? "\n" : "\n.PP\n");
        AppendBlocks(text, rest);
        text.Append(".RE\n");
    }

    private static string Verbatim(string text) => $".nf\n{Escape(string.Join('\n', TextBlocks.Lines(text)))}\n.fi\n";

    private static string Quoted(string text) => $"\"{Escape(text.ReplaceLineEndings(" "))}\"";

    // A line that starts with a dot would be a request to roff, which also sets some ASCII signs as other glyphs.
    private static string Escape(string text) => string.Join('\n', text.Split('\n').Select(EscapeLine));

    private static string EscapeLine(string line) =>
        (line.StartsWith('.') ? "\\&" : "") + string.Concat(line.EnumerateRunes().Select(EscapeRune));

    private static string EscapeRune(Rune rune) =>
        rune.Value switch
        {
            '\\' => "\\e",
            '-' => "\\-",
            '\'' => "\\(aq",
            '`' => "\\(ga",
            '"' => "\\(dq",
            '~' => "\\(ti",
            '^' => "\\(ha",
            _ when Rune.IsControl(rune) => " ",
            > '~' => $"\\[u{rune.Value:X4}]",
            _ => rune.ToString(),
        };
}
