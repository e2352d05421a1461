using Snab.Cli.Builtins;
using Snab.Cli.Completion;
using Snab.Cli.Docs;
using Snab.Cli.Explaining;
using Snab.Cli.GoTask;
using Snab.Cli.Help;
using Snab.Cli.Install;
using Snab.Cli.Interactive;
using Snab.Cli.Mcp;
using Snab.Cli.Packing;
using Snab.Cli.Results;
using Snab.Cli.Runs;
using Snab.Cli.Server;

namespace Snab.Cli.Application;

/// <summary>The commands and flags of every feature, in the order that help lists them.</summary>
internal static class Features
{
    private static Builtin[] Commands =>
        [
            InitCommand.Command,
            ValidateCommand.Command,
            GraphCommand.Command,
            AuditCommand.Command,
            CacheCommand.Command,
            .. InstallCommand.Commands,
            PackCommand.Command,
            DocsCommand.Command,
            CompletionScripts.Command,
            SchemaCommand.Command,
            Repl.Command,
            ServeCommand.Command,
            McpCommand.Command,
            HelpCommand.Command,
            VersionCommand.Command,
        ];

    private static Flag[] Flags =>
        [
            HelpCommand.Flag,
            VersionCommand.Flag,
            Settings.Verbose,
            Settings.Trace,
            RunFlags.Dry,
            RunFlags.Yes,
            Menu.Flag,
            CommandList.Flag,
            CommandList.Json,
            WhyFlag.Flag,
            .. RunFlags.Advanced,
            CompletionScripts.Flag,
            .. BundleSource.Flags,
            .. RemoteFlags.All,
        ];

    public static Invoker InvokerFor(Identity identity) =>
        new(identity, identity.IsGoTask ? _ => AsGoTask : BehaviourOf, RemoteChoices.SettingsOf);

    public static FormatBehaviour BehaviourOf(FileFormat format) =>
        format == FileFormat.Taskfile ? ForTaskfile : ForSnabfile;

    private static FormatBehaviour ForSnabfile =>
        field ??= new([.. Flags, McpCommand.Flag], WithOrigin, RunCommand.Action);

    private static FormatBehaviour ForTaskfile => field ??= new GoTaskBehaviour(Flags, WithOrigin);

    // To go-task every word is a task's name, so `task install` must never install anything of snab's.
    private static FormatBehaviour AsGoTask => field ??= new GoTaskBehaviour(Flags, () => []);

    private static Builtin[] WithOrigin() =>
        [
            .. Commands,
            new(Builtin.Prefix, "Reach a built-in command that a task of the same name hides", HelpCommand.OfGroup)
            {
                Aliases = [Product.Name],
                Children = Commands,
            },
        ];
}
