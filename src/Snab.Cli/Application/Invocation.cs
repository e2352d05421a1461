using Snab.Cli.Builtins;
using Snab.Cli.CommandTree;
using Snab.Cli.Completion;
using Snab.Cli.GoTask;
using Snab.Cli.Help;
using Snab.Cli.Interactive;
using Snab.Cli.Server;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;

namespace Snab.Cli.Application;

/// <summary>One command line, from its words to its exit code.</summary>
/// <param name="source">Where the file is, unless the words say otherwise.</param>
internal sealed class Invocation(Identity identity, IReadOnlyList<string> words, BundleSource? source = null)
{
    public int Run()
    {
        var report = new FailureReport(identity);
        return report.Guard(() =>
        {
            var reading = Reading.Of(identity, words, source);
            report.Format = reading.Loaded.Format;
            return Dispatch(reading, report);
        });
    }

    private static int Dispatch(Reading reading, FailureReport report)
    {
        var (loaded, scanned) = (reading.Loaded, reading.Line);
        // Without the file nothing can be said about words that may be its commands or flags.
        if (
            loaded.Failure is { } failure
            && scanned.Command.Parent is null
            && (scanned.Faults.Count > 0 || scanned.TaskNames.Count > 0)
            && scanned.RunnerWord("init") is null
        )
            throw failure;
        report.Command = scanned.Command;
        DiagnosticRenderer.Print(
            scanned.Command.Word == "validate" ? [] : loaded.Bundle?.Warnings ?? [],
            reading.Identity.Program
        );
        if (scanned.RunnerWord("help") == "true" && !scanned.HasUnknownCommand)
            return HelpCommand.Show(
                reading,
                scanned.TaskNames is [.., var last] ? reading.Root.Find(last) ?? scanned.Command : scanned.Command
            );

        var context = new CommandContext(reading, CommandLineParser.Parse(scanned), report);
        var settings = context.Settings;
        report.Settings = settings;
        if (scanned.Command.Action is { } action)
            return action(context);
        if (settings.Is("version"))
            return VersionCommand.Run(context);
        if (settings.Is("init"))
            return InitCommand.WriteTaskfile(scanned.TaskNames);
        if (settings.Text("completion") is { } shell)
            return CompletionScripts.Print(context, shell);
        if (scanned.Command is { Task: null, Parent: not null })
            return HelpCommand.Show(reading, scanned.Command);

        var bundle = loaded.Require();
        if (settings.Is("list") || settings.Is("list-all"))
            return bundle.Format == FileFormat.Taskfile ? TaskList.Print(context) : CommandList.Print(context);
        if (Array.Find(["json", "no-status", "nested"], settings.Is) is { } listFlag)
            throw new SnabException(FailureKind.Usage, $"--{listFlag} goes with --list", mend: "add --list");
        if (settings.Is("server"))
            return ServeCommand.Run(context);
        return settings.Is("menu") ? Menu.Run(context) : RunCommand.Run(context);
    }
}
