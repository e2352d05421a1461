using Snab.Cli.GoTask;
using Snab.Cli.Help;
using Snab.Cli.Interactive;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;
using Snab.Core.Running;

namespace Snab.Cli.Application;

/// <summary>Runs the tasks that the command line names.</summary>
internal static class RunCommand
{
    public static int Run(CommandContext context)
    {
        var (bundle, settings, line) = (context.Bundle, context.Settings, context.Reading.Line);
        var matches = Named(context);
        if (matches.Count == 0)
            return WithoutTask(context);
        if (
            line.Command
                is {
                    Task:
                    {
                        HasWork: false,
                        Preconditions: [],
                        Requires: [],
                        Confirmations: [],
                        Log: null,
                        Freshness: { Sources: [], Status: [] }
                    }
                }
            && bundle.Format == FileFormat.Snabfile
        )
            return HelpCommand.Show(context.Reading, line.Command);

        var options = OptionsOf(context);
        if (settings.Is("summary"))
            return TaskSummary.Print(bundle, options, matches);
        if (options.PausesBeforeCommands && !Prompter.IsPossible)
            throw new SnabException(
                FailureKind.Usage,
                "--debug needs a terminal",
                mend: "use --dry or -v to see the cmds"
            );

        Signals.Listen();
        using var host = new TerminalHost(bundle, options, context.Identity);
        NamedTasks.WarnOfDeprecatedFlags(context, host);
        var replies = new Replies();
        var requests = NamedTasks.Requests(context, matches, host, replies);
        host.Report(new Notice($"using {bundle.Path}", Level: 3));
        if (settings.Is("status"))
            return RequireFresh(new Session(bundle, options, host), requests);
        if (settings.Is("watch") || (matches.Exists(match => match.Task.Watch) && !options.Dry))
            return new WatchLoop(context, requests, replies).Run();
        new Engine(new Session(bundle, options, host)).Run(requests);
        return 0;
    }

    public static RunOptions OptionsOf(CommandContext context) =>
        context.Settings.ToRunOptions(context.Bundle) with
        {
            Variables = context.Reading.Line.Assignments,
            CliArguments = context.Reading.Line.CliArguments,
        };

    private static List<TaskMatch> Named(CommandContext context)
    {
        try
        {
            return NamedTasks.Of(context);
        }
        // go-task lists the tasks before it says so.
        catch (SnabException e) when (e.Kind == FailureKind.UnknownTask)
        {
            TaskList.Print(context);
            throw;
        }
    }

    private static int WithoutTask(CommandContext context)
    {
        if (context.Bundle.Format == FileFormat.Snabfile || context.Identity.IsInstalled)
            return HelpCommand.Show(context.Reading, context.Reading.Root);
        if (context.Reading.Words.Count == 0 && Prompter.IsPossible && Streams.Out.IsTerminal)
            return Repl.Run(context);
        TaskList.Print(context);
        throw new SnabException(FailureKind.UnknownTask, "Task \"default\" does not exist");
    }

    private static int RequireFresh(Session session, List<TaskRequest> requests)
    {
        foreach (var request in requests)
        {
            var run = new TaskRun(session, request, default).Prepare();
            if (!run.Files.IsUpToDate(run.Files.CheckSources()))
                throw new SnabException(FailureKind.Other, $"Task \"{run.Label}\" is not up-to-date");
        }
        return 0;
    }
}
