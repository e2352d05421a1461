using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Cli.Completion;
using Snab.Cli.Docs;
using Snab.Cli.Help;
using Snab.Cli.Install;
using Snab.Cli.Interactive;
using Snab.Cli.Packing;
using Snab.Cli.Server;
using Snab.Core.Model;
using static Snab.Cli.CommandTree.RunnerFlags;

namespace Snab.Cli.Builtins;

internal sealed record BuiltinCommand(string Name, Description Description, Func<CommandContext, int>? Action)
{
    public IReadOnlyList<string> Aliases { get; init; } = [];
    public IReadOnlyList<Parameter> Flags { get; init; } = [];
    public IReadOnlyList<Parameter> Args { get; init; } = [];
    public IReadOnlyList<BuiltinCommand> Children { get; init; } = [];

    /// <summary>A bundle's users are shown only what they need. The rest still works.</summary>
    public bool IsListedFor(Identity identity) =>
        !identity.IsInstalled || Name is "help" or "version" or "completion" or "generate";
}

internal static class BuiltinCommands
{
    public const string Origin = "origin";

    public static Description ProductDescription => new("Turn one YAML file into a command-line program");

    public static IReadOnlyList<BuiltinCommand> All => field ??= WithOrigin(Commands());

    private static IReadOnlyList<BuiltinCommand> WithOrigin(BuiltinCommand[] commands) =>
        [
            .. commands,
            new(Origin, new("Reach a built-in command that a task of the same name hides"), null)
            {
                Aliases = [Product.Name],
                Children = commands,
            },
        ];

    private static BuiltinCommand[] Commands()
    {
        var binDir = Flag(
            "bin-dir",
            null,
            "The folder for the launcher; by default /usr/local/bin if writable, else ~/.local/bin",
            ParameterType.Path
        );
        var force = Flag("force", null, "Replace a file that was not made by this command");
        return
        [
            new("init", new("Write a small .snab.yml to start from"), InitCommand.WriteSnabfile),
            new("validate", new("Check the file without running anything"), ValidateCommand.Run),
            new(
                "install",
                new("Install the program under its own name, with completion and a man page"),
                InstallCommand.Install
            )
            {
                Flags = [binDir, force],
            },
            new("uninstall", new("Remove what install wrote"), InstallCommand.Uninstall) { Flags = [binDir] },
            new("pack", new("Make one executable that needs nothing installed"), PackCommand.Run)
            {
                Flags =
                [
                    Flag("output", 'o', "The executable to write", ParameterType.Path) with
                    {
                        IsRequired = true,
                    },
                    Flag("with", null, "A file or folder to carry along", ParameterType.Path) with
                    {
                        IsMultiple = true,
                    },
                    force,
                ],
            },
            new("docs", new("Write the program's manual"), null) { Children = [GenerateDocs()] },
            new(
                "completion",
                new(
                    "Print a shell's completion script",
                    "Print a shell's completion script. Its first lines say how to load it."
                ),
                context => CompletionScripts.Print(context, (string)context["shell"]!)
            )
            {
                Args = [Arg("shell", "The shell") with { Choices = CompletionScripts.Shells, IsRequired = true }],
            },
            new("schema", new("Print the JSON schema of .snab.yml"), SchemaCommand.Run),
            new("repl", new("Type commands at a prompt, with history and completion"), Repl.Run),
            new("serve", new("Serve the tasks on a local WebSocket"), ServeCommand.Run) { Flags = ServerFlags() },
            new("help", new("Show help for a command"), HelpCommand.Run)
            {
                Args = [Arg("command", "The words of the command") with { IsMultiple = true }],
            },
            new("version", new("Show the version"), VersionCommand.Run),
        ];
    }

    private static BuiltinCommand GenerateDocs() =>
        new("generate", new("Write a page for each command"), DocsCommand.Run)
        {
            Args = [Arg("dir", "The folder for the pages") with { Type = ParameterType.Path, Default = ["docs"] }],
            Flags =
            [
                Flag("format", null, "The kind of page", ParameterType.String) with
                {
                    Choices = ["markdown", "man"],
                    Default = ["markdown"],
                },
                Flag("single-file", null, "Put every command on one page"),
                Flag("check", null, "Write nothing, and exit with 1 when the pages are stale"),
            ],
        };

    private static Parameter Arg(string name, string usage) =>
        new()
        {
            Name = name,
            Usage = usage,
            IsFlag = false,
        };
}
