namespace Snab.EndToEnd.CommandLine;

public class HelpTests
{
    private const string Shop = """
        version: 1.10
        description: Operate the shop
        flags: [{name: stage, choices: [dev, prod], value: dev, env: BOA_STAGE}]
        vars: {probe: {sh: touch ran}}
        tasks:
          db:
            description: Database chores
            tasks:
              migrate:
                aliases: [m]
                description: {short: Migrate, long: Move the schema forward., example: boa db migrate 42}
                args: [{name: target, usage: Where to stop, value: latest}]
                flags:
                  - {name: steps, shorthand: n, usage: How many, type: int, min: 1, value: 1}
                  - {name: token, secret: true, value: hunter2}
                  - {name: legacy, type: bool, hidden: true}
                cmds: ['echo {{ probe }}']
          secret: {internal: true, cmds: [echo no]}
          shy: {hide: true, cmds: [echo shy]}
        """;

    [Fact]
    public void A_command_shows_its_text_usage_examples_and_values()
    {
        using var project = Project.WithSnabfile(Shop);
        project
            .Run("db", "migrate", "--help")
            .Is(
                """
                Move the schema forward.

                Usage:
                  snab db migrate [flags] [target]

                Aliases:
                  m

                Examples:
                  boa db migrate 42

                Arguments:
                  target   Where to stop (default: latest)

                Flags:
                  -n, --steps int      How many (at least 1; default: 1)
                      --token string   (default: *****)

                Inherited flags:
                      --stage string   (one of: dev, prod; default: dev; env: BOA_STAGE)

                General flags:
                  -h, --help      Show help
                  -v, --verbose   Show each cmd and the task's time; -vv each cmd's time too
                      --dry       Show the cmds without running them
                """,
                stderr: ""
            );
    }

    [Fact]
    public void The_root_lists_the_files_commands_before_the_built_ins()
    {
        using var project = Project.WithSnabfile(Shop);
        var help = project
            .Run()
            .Is()
            .Prints("boa 1.10", "Operate the shop")
            .Lacks("secret", "shy", "Migrate", "--snabfile")
            .Stdout;
        Assert.InRange(
            help.IndexOf("Database chores", StringComparison.Ordinal),
            0,
            help.IndexOf("install", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_group_and_the_help_command_print_the_same_help()
    {
        using var project = Project.WithSnabfile(Shop);
        project.Run("help", "db").Is(project.Run("db").Is().Prints("migrate, m").Stdout);
    }

    [Fact]
    public void Help_is_wrapped_to_the_terminal()
    {
        using var project = Project.WithSnabfile($"description: {string.Join(' ', Enumerable.Repeat("word", 40))}");
        using var terminal = new Terminal(project, columns: 50, rows: 200);
        var screen = terminal.Enter("snab --help").Shows("<command> --help").Screen;
        Assert.All(screen.Split('\n'), line => Assert.InRange(line.Length, 0, 50));
    }

    [Fact]
    public void Help_lists_and_docs_run_nothing_from_the_file()
    {
        using var project = Project.WithSnabfile(Shop);
        project
            .Shell(
                "snab --help && snab db m -h && snab --list && snab --list --json && snab docs generate && snab validate"
            )
            .Is();
        Assert.False(project.Has("ran"));
    }

    [Fact]
    public void The_json_list_has_the_whole_tree_and_no_secret()
    {
        using var project = Project.WithSnabfile(Shop);
        var root = System.Text.Json.Nodes.JsonNode.Parse(project.Run("--list", "--json").Is().Lacks("hunter2").Stdout)!;
        var migrate = root["commands"]![0]!["commands"]![0]!;
        Assert.Equal(
            ("1.10", "db:migrate", "int", "latest"),
            (
                $"{root["version"]}",
                $"{migrate["task"]}",
                $"{migrate["flags"]![0]!["type"]}",
                $"{migrate["args"]![0]!["default"]}"
            )
        );
    }

    [Fact]
    public void The_version_is_the_files_and_snabs()
    {
        using var project = Project.WithSnabfile(Shop);
        Assert.Matches(
            @"^boa 1\.10 \(snab \d+\.\d+\.\d+\)\n$",
            project.Run("--version").Is(project.Run("version").Stdout).Stdout
        );
    }
}
