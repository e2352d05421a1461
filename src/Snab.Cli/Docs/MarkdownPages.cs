using Snab.Cli.Explaining;
using Snab.Cli.Help;
using static Snab.Cli.Docs.MarkdownText;

namespace Snab.Cli.Docs;

internal sealed class MarkdownPages(Manual manual, bool isSingleFile)
{
    /// <summary>The text of each file, by its name.</summary>
    public static Dictionary<string, string> Render(Manual manual, bool isSingleFile)
    {
        var (writer, header) = (new MarkdownPages(manual, isSingleFile), $"<!-- {manual.Mark} -->\n\n");
        return isSingleFile
            ? new() { [$"{manual.Root.Word}.md"] = header + string.Join('\n', manual.Pages.Select(writer.Page)) }
            : manual.Pages.ToDictionary(
                page => $"{manual.NameOf(page.Command, '_')}.md",
                page => header + writer.Page(page)
            );
    }

    private string Page(CommandPage page)
    {
        var (command, text) = (page.Command, new StringBuilder());
        var level = isSingleFile && command.Parent is not null ? "##" : "#";
        void Heading(string title) => text.Append('\n').Append(level).Append("# ").Append(Escape(title)).Append("\n\n");

        if (isSingleFile)
            text.Append("<a id=\"").Append(manual.NameOf(command, '_')).Append("\"></a>\n\n");
        text.Append(level).Append(' ').Append(Escape(command.Path)).Append('\n');
        string[] paragraphs =
        [
            command.Texts.Short?.Trim() ?? "",
            command.Texts.Long?.Trim() ?? "",
            page.Warning ?? "",
            page.Confirmation ?? "",
        ];
        foreach (var paragraph in paragraphs.Where(part => part != "").Distinct())
            text.Append('\n').Append(Prose(paragraph)).Append('\n');
        Heading("Usage");
        text.Append(Fenced(string.Join('\n', page.Usages())));
        if (command.AliasWords.Count > 0)
            text.Append("\nAliases: ").AppendJoin(", ", command.AliasWords.Select(Code)).Append('\n');
        if (page.Example is { Length: > 0 } example)
        {
            Heading("Examples");
            text.Append(Fenced(example));
        }
        foreach (var (title, rows) in page.Sections)
        {
            Heading(title);
            text.Append("| Name | Description |\n|---|---|\n");
            foreach (var row in rows)
                text.Append("| ")
                    .Append(row.Command is { } child ? Link(child) : Code(row.Term.Trim()).Replace("|", "\\|"))
                    .Append(" | ")
                    .AppendJoin("<br><br>", row.Paragraphs.Select(Escape))
                    .Append(" |\n");
        }
        if (command.Match is { } match && new TaskGraph(command.Bundle!, [match]) is { HasEdges: true } graph)
        {
            Heading("Dependencies");
            text.Append(Fenced(GraphText.Mermaid(graph).TrimEnd('\n'), "mermaid"));
        }
        if (page.Footer is { Length: > 0 } footer)
            text.Append('\n').Append(Prose(footer)).Append('\n');
        if (command.Parent is { } parent)
            text.Append("\nSee also ").Append(Link(parent)).Append(".\n");
        return text.ToString();
    }

    private string Link(CommandNode command)
    {
        var name = Uri.EscapeDataString(manual.NameOf(command, '_'));
        return $"[{Escape(command.Path)}]({(isSingleFile ? "#" + name : name + ".md")})";
    }
}
