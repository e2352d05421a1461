using Snab.Cli.Interactive;
using Snab.Cli.Runs;

namespace Snab.Cli.GoTask;

/// <summary>Runs a Taskfile's tasks, with what go-task's flags add.</summary>
internal static class GoTaskRun
{
    public static readonly CommandAction Action = new(Run, Precedence.Tasks);

    private static void Run(CommandContext context)
    {
        List<TaskMatch> matches;
        try
        {
            matches = NamedTasks.Of(context);
        }
        catch (SnabException e) when (e.Kind == FailureKind.UnknownTask)
        {
            // go-task lists the tasks before it says so.
            TaskList.Print(context);
            throw;
        }
        if (matches.Count > 0 || context.Identity.IsInstalled)
            RunCommand.Run(context, matches);
        else if (context.Words.Count == 0 && Prompter.IsPossible && Streams.Out.IsTerminal)
            Repl.Run(context);
        else
        {
            TaskList.Print(context);
            throw new SnabException(FailureKind.UnknownTask, "Task \"default\" does not exist");
        }
    }

    public static OutputSettings Grouping(OutputSettings output, CommandContext context)
    {
        TemplateText? Template(Text flag) =>
            context.Get(flag) is { Length: > 0 } text ? new TemplateText(text, default, TemplateRules.Verbatim) : null;

        Flag[] forGroups = [GoTaskFlags.GroupBegin, GoTaskFlags.GroupEnd, GoTaskFlags.GroupErrorOnly];
        var given = context.Line.RunnerWords().Select(use => use.Flag.Flag);
        if (output.Style != OutputStyle.Group && given.FirstOrDefault(forGroups.Contains) is { } idle)
            throw new Refusal($"{idle.Parameter.Display} needs grouped output", "add --output=group");
        return output with
        {
            GroupBegin = Template(GoTaskFlags.GroupBegin) ?? output.GroupBegin,
            GroupEnd = Template(GoTaskFlags.GroupEnd) ?? output.GroupEnd,
            ErrorOnly = context.Get(GoTaskFlags.GroupErrorOnly) || output.ErrorOnly,
        };
    }

    public static string StateFolder(string given, Bundle bundle)
    {
        var folder = Folders.ExpandHome(given);
        // Several projects may share an absolute folder.
        return Path.IsPathRooted(folder)
            ? Path.Join(folder, Path.GetFileName(bundle.Folder), "snab")
            : Path.Join(bundle.Folder, folder, "snab");
    }
}
