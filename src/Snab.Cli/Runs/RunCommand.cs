using Snab.Cli.Help;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Executing;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Skipping;

namespace Snab.Cli.Runs;

/// <summary>Runs the tasks that the command line names.</summary>
internal static class RunCommand
{
    public static readonly CommandAction Action = new(Run, Precedence.Tasks);

    private static void Run(CommandContext context) => Run(context, NamedTasks.Of(context));

    public static void Run(CommandContext context, List<TaskMatch> matches)
    {
        var command = context.Line.Command;
        if (context.Line.Notes.EarlierTasks.Count > 0 && IsOnlyAGroup(command) && command.Task!.IsGroup)
            throw new Misuse($"'{command.Word}' is a group of commands", "name one of them after it");
        if (
            matches.Count == 0
            || (
                context.Line.Notes.EarlierTasks.Count == 0
                && !context.Settings.IsGiven(RunFlags.Each)
                && IsOnlyAGroup(command)
            )
        )
            HelpCommand.Show(context);
        else if (context.Get(RunFlags.Summary))
            Streams.Out.Write(TaskSummary.Text(context.Bundle, OptionsOf(context), matches));
        else
            Start(context, matches);
    }

    private static void Start(CommandContext context, List<TaskMatch> matches)
    {
        var (bundle, options) = (context.Bundle, OptionsOf(context));
        if (options.PausesBeforeCommands)
            Prompter.Require("--debug", hint: "use --dry or -v to see the cmds");

        Signals.Listen();
        using var host = HostFor(context, options, matches);
        WarnOfDeprecatedFlags(context.Line, host);
        var replies = new Replies();
        void RequireTools() => Prerequisites.Require(new Session(bundle, options, host), matches);
        var requests = NamedTasks.Requests(bundle, matches, context.Line, host.Prompter, replies, RequireTools);
        host.Report(new Notice($"using {bundle.Path}", Level: 3));
        if (context.Get(RunFlags.Status))
            RequireFresh(new Session(bundle, options with { Dry = true }, host), requests);
        else if (context.Get(RunFlags.Watch) || (matches.Exists(match => match.Task.Watch) && !options.Dry))
            new WatchLoop(context, requests, replies).Run();
        else
        {
            var session = new Session(bundle, options, host);
            context.ExitCode = RunReports.Around(context, session, requests, () => new Engine(session).Run(requests));
        }
    }

    public static RunOptions OptionsOf(CommandContext context) =>
        RunFlags.ToOptions(context, context.Bundle) with
        {
            Variables = context.Line.Notes.Assignments,
            CliArguments = context.Line.Notes.CliArguments,
        };

    public static TerminalHost HostFor(
        CommandContext context,
        RunOptions options,
        IEnumerable<TaskMatch>? named = null
    ) =>
        new(
            context.Bundle,
            options,
            context.Behaviour.Events(options, context.Identity, Style.For(Streams.Error)),
            named ?? []
        );

    private static bool IsOnlyAGroup(CommandNode command)
    {
        if (command.Grammar.IsFlat || command.Task is not { HasWork: false, Log: null } task)
            return false;
        if (command.DefaultTask is not null)
            return false;
        // A group's question is for its commands. Its checks alone may be what a caller wants.
        if (task.IsGroup && task.Confirmations.Count > 0)
            return true;
        var inherited = task.Groups.SelectMany(group => group.Requires).Concat(task.Origin.Requires);
        var hasGuards =
            task.Preconditions.Count + task.Confirmations.Count > 0 || task.Requires.Except(inherited).Any();
        return !hasGuards && task.Freshness.Sources.Count + task.Freshness.Status.Count == 0;
    }

    private static void WarnOfDeprecatedFlags(ParsedLine line, TerminalHost host)
    {
        foreach (var flag in line.Notes.Flags.Where(flag => flag.Deprecation is not null).Distinct())
            host.Report(
                new Notice($"{flag.Display} is deprecated{(flag.Deprecation == "" ? "" : ": ")}{flag.Deprecation}")
            );
    }

    private static void RequireFresh(Session session, List<TaskRequest> requests)
    {
        foreach (var request in requests)
        {
            var run = new TaskSetup(session, ComputedValues.Settle(session, request), default).Prepare();
            if (!new FreshnessCheck(CompiledTask.Checked(run)).IsUpToDate())
                throw new Refusal($"Task \"{run.Label}\" is not up-to-date");
        }
    }
}
