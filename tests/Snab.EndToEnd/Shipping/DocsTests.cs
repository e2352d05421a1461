namespace Snab.EndToEnd.Shipping;

public class DocsTests
{
    private const string File = """
        tasks:
          cat:
            description: "a | b <c> `d`"
            tasks:
              kit: {description: {long: ".so /etc/passwd\n'x \\fB é <tag>", example: "```"}, flags: [{name: f, usage: 'x|y', choices: [a, b]}], cmds: [':']}
          cat_kit: ':'
          ../up: ':'
          shy: {hide: true}
        """;

    [Fact]
    public void Each_command_gets_a_linked_page_whose_tables_hold_any_text()
    {
        using var project = Project.WithSnabfile(File);
        project
            .Shell("snab docs generate a && snab docs generate b && diff -r a b && LC_ALL=C ls a")
            .Is("boa.md\nboa_..-up.md\nboa_cat.md\nboa_cat_kit-2.md\nboa_cat_kit.md");
        project.Shell("cat a/boa.md").Prints(@"| [boa cat](boa_cat.md) | a \| b &lt;c&gt; \`d\` |");
        project
            .Shell("cat a/boa_cat_kit.md")
            .Prints(
                @"| `--f string` | x\|y (one of: a, b) |",
                "&lt;tag&gt;",
                "````\n```\n````",
                "[boa cat](boa_cat.md)"
            );
    }

    [Theory]
    [InlineData("", "boa-cat-kit.1")]
    [InlineData("--single-file", "boa.1")]
    public void Man_pages_are_well_formed_and_keep_text_as_text(string flag, string page)
    {
        Programs.Require("mandoc");
        using var project = Project.WithSnabfile(File);
        project
            .Shell(
                $"snab docs generate --format man {flag} && mandoc -Tlint -Werror docs/* && mandoc -Tutf8 docs/{page}"
            )
            .Is()
            .Prints(".so /etc/passwd", "'x \\fB é <tag>");
    }

    [Fact]
    public void Check_notices_changed_and_left_over_pages_and_writes_nothing()
    {
        using var project = Project.WithSnabfile(File).With("docs/mine.md", "mine");
        project.Run("docs", "generate", "--check").Fails(1, "boa.md");
        project.Shell("snab docs generate && snab docs generate --check").Is();
        project.With(".snab.yml", "name: boa").Run("docs", "generate", "--check").Fails(1, "boa_cat.md");
        project.Shell("snab docs generate && ls docs").Is("boa.md\nmine.md");
    }

    [Fact]
    public void A_page_that_someone_else_wrote_is_never_replaced()
    {
        using var project = Project.WithSnabfile(File).With("docs/boa_cat.md", "mine");
        project.Run("docs", "generate").Fails(1, "boa_cat.md");
        project.Shell("cat docs/*").Is("mine");
    }
}
