using System.Text.Json.Nodes;

namespace Snab.EndToEnd.CommandLine;

public class PageKeyTests
{
    private const string Ops = """
        description: {short: Operate, footer: Ask in the wiki.}
        tasks:
          wipe: {heading: Danger, prompt: Sure, cmds: [echo x]}
          push: {deprecated: use ship, cmds: [echo x]}
          ship:
            aliases: [release]
            deps: [wipe]
            requires: {tools: [{name: helm, hint: ask Bo}], env: [{name: TOKEN, usage: For the registry}], one_of: [colour, tag]}
            flags:
              - {name: colour, aliases: [color], value: {sh: touch ran}}
              - {name: tag, multiple: true, split: ',', choices: {sh: 'touch ran; echo a; echo b'}}
            cmds: [echo x]
        """;

    [Theory]
    [InlineData("snab --help; snab ship --help")]
    [InlineData("snab docs generate --single-file; cat docs/boa.md")]
    public void Pages_show_every_key_and_run_nothing(string script)
    {
        using var project = Project.WithSnabfile(Ops);
        project
            .Shell(script)
            .Is()
            .Prints("Danger", "deprecated: use ship", "Ask in the wiki.", "helm", "ask Bo", "For the registry")
            .Prints("--colour, --color", "at least one", "separated");
        Assert.False(project.Has("ran"));
    }

    [Fact]
    public void The_json_list_has_every_key()
    {
        using var project = Project.WithSnabfile(Ops);
        var commands = JsonNode.Parse(project.Run("--list", "--json").Is().Stdout)!["commands"]!;
        Assert.Equal("Danger", $"{commands[0]!["heading"]}");
        Assert.Equal("use ship", $"{commands[1]!["deprecation"]}");
        Assert.Equal("ask Bo", $"{commands[2]!["requires"]!["tools"]![0]!["hint"]}");
        Assert.Equal("touch ran", $"{commands[2]!["flags"]![0]!["default_sh"]}");
        Assert.Equal(",", $"{commands[2]!["flags"]![1]!["split"]}");
    }

    [Theory]
    [InlineData("rel", "release")]
    [InlineData("pu", "")]
    [InlineData("ship --color", "--color")]
    [InlineData("ship --tag a,", "a,b")]
    public void Tab_knows_every_key(string line, string candidates)
    {
        using var project = Project.WithSnabfile(Ops);
        project.Run(["__complete", "fish", .. line.Split(' ')]).Is(candidates);
    }

    [Fact]
    public void Help_names_yes_only_where_something_asks()
    {
        using var project = Project.WithSnabfile(Ops);
        project.Run("ship", "--help").Is().Prints("--yes");
        project.Run("push", "--help").Is().Lacks("--yes");
    }

    [Fact]
    public void Twelve_commands_fit_a_screen_and_all_has_the_rest()
    {
        var tasks = Enumerable.Range(1, 12).Select(number => $"t{number}: echo x");
        using var project = Project.WithSnabfile($"description: Operate\ntasks: {{{string.Join(", ", tasks)}}}");
        Assert.InRange(project.Run("--help").Is().Stdout.Count(c => c == '\n'), 12, 24);
        project.Run("--help", "--all").Is(project.Run("help", "--all").Prints("--concurrency").Stdout);
    }

    [Fact]
    public void Wide_characters_keep_the_columns_and_a_leaf_lists_itself()
    {
        using var project = Project.WithSnabfile(
            "tasks: {ビルド: {description: One, cmds: [x]}, test: {description: Two, cmds: [x]}}"
        );
        project.Run("--help").Is().Prints("  ビルド   One\n  test     Two");
        project.Run("--list").Is("ビルド   One\ntest     Two");
        project.Run("test", "--list").Is("test   Two");
    }

    [Fact]
    public void A_passthrough_commands_error_names_help_that_works()
    {
        using var project = Project.WithSnabfile(
            "flags: [{name: token, required: true}]\ntasks: {sql: {passthrough: true, cmds: [argv]}}"
        );
        project.Run("sql", "--help").Fails(2, "Run 'snab help sql'");
    }
}
