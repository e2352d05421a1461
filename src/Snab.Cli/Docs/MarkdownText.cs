using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Snab.Cli.Docs;

/// <summary>Spells text so that CommonMark, and GitHub's additions to it, show every character.</summary>
internal static partial class MarkdownText
{
    /// <summary>For a heading, a table's cell or a link's text.</summary>
    public static string Escape(string text) => EscapeSigns(text.ReplaceLineEndings(" "));

    /// <summary>A description, with its lists, code, web links and bold words. Every other sign in it is text.</summary>
    public static string Prose(string text) => Blocks(TextBlocks.Parse(text));

    public static string Code(string text)
    {
        var (line, ticks) = (text.ReplaceLineEndings(" "), Ticks(text, 1));
        return line.Contains('`') ? $"{ticks} {line} {ticks}" : $"`{line}`";
    }

    public static string Fenced(string text, string language = "") =>
        $"{Ticks(text, 3)}{language}\n{text.ReplaceLineEndings("\n")}\n{Ticks(text, 3)}\n";

    private static string Blocks(List<TextBlock> blocks)
    {
        var text = new StringBuilder();
        for (var i = 0; i < blocks.Count; i++)
        {
            if (i > 0)
                text.Append(Separator(blocks[i - 1], blocks[i]));
            text.Append(
                blocks[i] switch
                {
                    Paragraph paragraph => Inline(string.Join('\n', paragraph.Lines)),
                    Preformatted block => Fenced(block.Text, block.Language).TrimEnd('\n'),
                    ListItem item => Item(item),
                    _ => throw new UnreachableException(),
                }
            );
        }
        return text.ToString();
    }

    private static string Separator(TextBlock before, TextBlock after)
    {
        if (before is not ListItem first || after is not ListItem second)
            return "\n\n";
        // Markdown counts on from a list's first number, so any other number needs a list of its own.
        if (first.Number is null && second.Number is not null)
            return "\n\n";
        return second.Number is null || first.Number + 1 == second.Number ? "\n" : "\n\n<!-- -->\n\n";
    }

    private static string Item(ListItem item)
    {
        var indent = new string(' ', item.Marker.Length + 1);
        var lines = Blocks(item.Body).Split('\n').Select(line => line == "" ? line : indent + line);
        return item.Marker + string.Join('\n', lines)[item.Marker.Length..];
    }

    private static string Inline(string paragraph)
    {
        var text = new StringBuilder();
        var at = 0;
        foreach (Match kept in Markup().Matches(paragraph))
        {
            text.Append(EscapeSigns(paragraph[at..kept.Index])).Append(kept.Value.Replace('\n', ' '));
            at = kept.Index + kept.Length;
        }
        text.Append(EscapeSigns(paragraph[at..]));
        return BlockStart().Replace(text.ToString(), @"${digits}\${sign}");
    }

    private static string EscapeSigns(string text) =>
        Sign()
            .Replace(text, sign => sign.Value switch
                {
                    "<" => "&lt;",
                    ">" => "&gt;",
                    "&" => "&amp;",
                    _ => "\\" + sign.Value,
                });

    private static string Ticks(string text, int least)
    {
        var ticks = new string('`', least);
        while (text.Contains(ticks, StringComparison.Ordinal))
            ticks += "`";
        return ticks;
    }

    // An underscore inside a word means nothing, ~ and $ only in pairs, and # only as a heading's start or end.
    [GeneratedRegex(
        @"[<>&|`\\*\[\]]|~(?=[^~]*~)|\$(?=[^$]*\$)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<!\S)\#(?=\#*(?!\S))"
    )]
    private static partial Regex Sign();

    // What would start a list or a rule, or make the line above a heading or a table.
    [GeneratedRegex(@"^(?:(?<sign>[-+=:])|(?<digits>[0-9]+)(?<sign>[.)])(?!\S))", RegexOptions.Multiline)]
    private static partial Regex BlockStart();

    // Only what can hardly be meant as plain text: a code span, a web link, or words in bold.
    [GeneratedRegex(
        @"(?<!`)(?<ticks>`+)(?!`)[\s\S]+?(?<!`)\k<ticks>(?!`)"
            + @"|(?<!!)\[[\p{L}\p{N} ,.'-]+\]\(https?://[^\s()<>\\`]+\)"
            + @"|(?<!\S)\*\*\p{L}[\p{L}\p{N} ,.:!'-]*(?<! )\*\*(?![^\s.,:;])"
    )]
    private static partial Regex Markup();
}
