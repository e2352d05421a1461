using System.Security;
using System.Text;
using System.Text.RegularExpressions;

namespace Snab.EndToEnd.Samples;

/// <summary>The README's picture is a real terminal's screen, drawn as SVG.</summary>
public partial class PictureTests
{
    private const int Columns = 92;
    private const int LineHeight = 18;

    private static readonly Dictionary<string, string> Colours = new()
    {
        ["31"] = "#ff7b72",
        ["32"] = "#7ee787",
        ["33"] = "#e3b341",
        ["35"] = "#d2a8ff",
        ["36"] = "#79c0ff",
    };

    [Fact]
    public void The_picture_shows_what_the_example_does_today()
    {
        using var project = ExampleTests.Example("ops");
        project.Shell("snab install --bin-dir ~/bin").Is();
        project.Environment["PATH"] += $":{project.Home}/bin";
        using var terminal = new Terminal(project, columns: Columns, rows: 60);
        terminal.Enter("ops --help").Shows("otherwise.").EndsWith("ready$");
        terminal.Enter("ops service deploy crat").Shows("for usage.").EndsWith("ready$");
        terminal
            .Enter("ops service deploy cart -s prod")
            .Shows("to prod?")
            .Enter("y")
            .Shows("deploying")
            .EndsWith("ready$");

        var picture = Draw(terminal.ColouredScreen.TrimEnd().Replace("ready$", "$").Split('\n')[..^1]);
        var path = Repository.PathOf("docs/terminal.svg");
        if (Environment.GetEnvironmentVariable("SNAB_UPDATE_DOCS") == "1")
            File.WriteAllText(path, picture);
        Assert.Equal(File.ReadAllText(path), picture);
    }

    private static string Draw(string[] lines)
    {
        var (width, height) = ((Columns * 17 / 2) + 24, (lines.Length * LineHeight) + 24);
        var svg = new StringBuilder(
            $"<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' font-family='monospace' font-size='14'>\n"
                + "<rect width='100%' height='100%' rx='6' fill='#0d1117'/>\n"
        );
        var (colour, isBold) = ("", false);
        foreach (var (index, line) in lines.Index())
        {
            svg.Append("<text x='12' y='")
                .Append(((index + 1) * LineHeight) + 8)
                .Append("' fill='#e6edf3' xml:space='preserve'>");
            // The odd parts are the codes of the escape sequences.
            foreach (var (place, part) in Escape().Split(line).Index())
            {
                foreach (var code in place % 2 == 1 ? part.Split(';') : [])
                {
                    colour = code is "0" or "" or "39" ? "" : Colours.GetValueOrDefault(code, colour);
                    isBold = code == "1" || (isBold && code is not ("0" or "" or "22"));
                }
                if (place % 2 == 0 && part.Length > 0)
                    svg.Append(Span(part, colour, isBold));
            }
            svg.Append("</text>\n");
        }
        return svg.Append("</svg>\n").ToString();
    }

    private static string Span(string text, string colour, bool isBold)
    {
        var style = (colour == "" ? "" : $" fill='{colour}'") + (isBold ? " font-weight='bold'" : "");
        return style == "" ? SecurityElement.Escape(text) : $"<tspan{style}>{SecurityElement.Escape(text)}</tspan>";
    }

    [GeneratedRegex(@"\e\[([\d;]*)m")]
    private static partial Regex Escape();
}
