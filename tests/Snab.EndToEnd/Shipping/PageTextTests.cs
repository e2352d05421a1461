using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using Markdig;

namespace Snab.EndToEnd.Shipping;

/// <summary>What a reader sees of the generated pages, as a CommonMark parser and groff show them.</summary>
public partial class PageTextTests
{
    private const string Layout = """
        It removes __pycache__, *.o and *.a
        from <dir>, as [the guide](https://example.com/a_b) says:
        - builds `a<b` and
          ``x ` <y>``
          - twice
        - deploys
          ~~~sh
          cat <in >out
          ~~~
        3. third
        7. seventh

        **Stages:**
          dev    <local>
          prod   live
        """;

    private static readonly Gen<string> Texts = Seeded.Text(
        14,
        [
            .. @"a b _ __ * ** < > <b> &amp; & \ \n [ ] (c) ! # | ~ ~~ $ : = - + . 1 2) ' "" ^ --- <!-- .br".Split(' '),
            " ",
            " ",
            "    ",
            "\t",
            "\n",
            "\n",
            "\n\n",
            "- ",
            "1. ",
        ]
    );

    [Fact]
    public void Markdown_keeps_lists_code_and_links()
    {
        using var project = WithTexts([Layout]);
        project.Run("docs", "generate").Is();
        Assert.Contains(
            """
            <p>It removes __pycache__, *.o and *.a
            from &lt;dir&gt;, as <a href="https://example.com/a_b">the guide</a> says:</p>
            <ul>
            <li><p>builds <code>a&lt;b</code> and
            <code>x ` &lt;y&gt;</code></p>
            <ul>
            <li>twice</li>
            </ul>
            </li>
            <li><p>deploys</p>
            <pre><code class="language-sh">cat &lt;in &gt;out
            </code></pre>
            </li>
            </ul>
            <ol start="3">
            <li>third</li>
            </ol>
            <!-- -->
            <ol start="7">
            <li>seventh</li>
            </ol>
            <p><strong>Stages:</strong></p>
            <pre><code>dev    &lt;local&gt;
            prod   live
            </code></pre>
            """,
            Html(project.Read("docs/boa_t0.md")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_man_page_keeps_lists_and_code()
    {
        Programs.Require("groff");
        using var project = WithTexts([Layout]);
        project
            .Shell("snab docs generate --format man && groff -ww -man -Tutf8 -P-cbou docs/boa-t0.1 | grep . | cut -c8-")
            .Is()
            .Lacks("warning")
            .Prints(
                """
                • builds `a<b` and ``x ` <y>``
                  • twice
                • deploys
                      cat <in >out
                3. third
                7. seventh
                **Stages:**
                    dev    <local>
                    prod   live
                """
            );
    }

    [Fact]
    public void Markdown_shows_every_character_of_any_text()
    {
        var texts = RandomTexts();
        using var project = WithTexts(texts);
        project.Run("docs", "generate").Is();
        for (var i = 0; i < texts.Count; i++)
        {
            var shown = WebUtility.HtmlDecode(Tag().Replace(Html(project.Read($"docs/boa_t{i}.md")), ""));
            Assert.Contains(
                Squeezed($"boa t{i} {ListMarkers().Replace(texts[i], "")} Usage"),
                Squeezed(shown),
                StringComparison.Ordinal
            );
            Assert.Contains(Squeezed($"--f string {texts[i]} See also"), Squeezed(shown), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_man_page_shows_every_character_of_any_text()
    {
        Programs.Require("groff");
        var texts = RandomTexts();
        using var project = WithTexts(texts);
        var shown = project
            .Shell("snab docs generate --format man --single-file && groff -ww -man -Tutf8 -P-cbou docs/boa.1")
            .Is()
            .Lacks("warning")
            .Stdout;
        var page = Squeezed(shown);
        Assert.All(texts, text =>
        {
            var bulleted = ListMarkers().Replace(text, markers => Regex.Replace(markers.Value, "[-*+]", "•"));
            Assert.Contains(
                Squeezed($"Description {bulleted} Flags --f string {text}"),
                page,
                StringComparison.Ordinal
            );
        });
    }

    // A fence, bold words, and a list marker among preformatted lines, are left to the tests of layout.
    private static List<string> RandomTexts() =>
        [
            .. Seeded
                .Take(Texts, 400)
                .Select(text => text.Trim())
                .Where(text => text != "" && !Ambiguous().IsMatch(text)),
        ];

    private static Project WithTexts(List<string> texts)
    {
        var tasks = texts.Select(text => JsonSerializer.Serialize(text)).Index();
        return Project.WithSnabfile(
            "tasks:\n"
                + string.Concat(
                    tasks.Select(task =>
                        $"  t{task.Index}: {{description: {{long: {task.Item}}}, flags: [{{name: f, usage: {task.Item}}}], cmds: [':']}}\n"
                    )
                )
        );
    }

    private static string Html(string markdown) =>
        Markdown.ToHtml(
            markdown,
            new MarkdownPipelineBuilder()
                .UsePipeTables()
                .UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough)
                .UseMathematics()
                .Build()
        );

    private static string Squeezed(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c)));

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"^[ \t]*(([-*+]|\d+[.)])[ \t]+(?=\S))+", RegexOptions.Multiline)]
    private static partial Regex ListMarkers();

    [GeneratedRegex(@"~~~|\*\*[ab].*\*\*|^[ \t]+([-*+]|\d+[.)])[ \t]", RegexOptions.Multiline)]
    private static partial Regex Ambiguous();
}
