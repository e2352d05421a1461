using Snab.Cli.Completion;
using Snab.Cli.Help;

namespace Snab.Cli.GoTask;

/// <summary>Where go-task's command line differs from a Snabfile's.</summary>
internal sealed class GoTaskBehaviour(Flag[] flags, Func<Builtin[]> builtins)
    : FormatBehaviour(
        [.. flags.Where(flag => !RemoteFlags.IsSharedWithServer(flag)), .. GoTaskFlags.All],
        builtins,
        GoTaskRun.Action
    )
{
    public override bool IsFlat => true;

    public override string DefaultTaskName => "default";

    public override FailureWording Failures => new GoTaskFailures();

    public override EventWording Events(RunOptions options, Identity identity, Style style) =>
        new GoTaskEvents(options, style);

    /// <summary>Notes task names, <c>NAME=value</c> and the words after <c>--</c>, until a task that declares args.</summary>
    public override bool Claims(string word, LineNotes notes)
    {
        var command = notes.Command;
        var hasNoArgs = command.Task is { Args: [], ExtraWords: ExtraWords.Refused };
        if (!command.TakesTaskNames && !hasNoArgs)
            return false;
        var equals = word.IndexOf('=');
        if (notes.IsPastFlags)
            notes.CliArguments.Add(word);
        else if (equals > 0)
            notes.Assignments.Add(new(word[..equals], word[(equals + 1)..]));
        else if (command.TakesTaskNames && !IsCommand(word, notes))
            notes.TaskNames.Add(word);
        else
            return false;
        return true;
    }

    // go-task's own flags stay go-task's.
    public override bool MayYield(Flag flag) =>
        flag.YieldsToDefaultTask && !BundleSource.TaskfileFlags.Contains(flag) && flag != CompletionScripts.Flag;

    public override bool MayMeanTheFile(ParsedLine line) =>
        !line.Notes.Has(TaskfileInit.Flag) && base.MayMeanTheFile(line);

    public override Settings SettingsOf(CommandContext context)
    {
        var hasFile = context.Loaded.Bundle is not null;
        var settings = new Settings(context.Line, hasFile ? TaskRc.Of(context).Presets : []);
        if (settings.IsGiven(GoTaskFlags.Color))
            Style.Forced = settings.Get(GoTaskFlags.Color);
        if (!hasFile)
            return settings;
        Style.Forced ??= ColorByEnvironment();
        Experiments.Of(context).WarnOfIdleSwitches();
        if (settings.Get(GoTaskFlags.ForceAll) && !Experiments.Of(context).IsOn(Experiments.GentleForce))
            throw new Misuse(
                "--force-all needs the experiment GENTLE_FORCE",
                "use --force, or set TASK_X_GENTLE_FORCE=1"
            );
        return settings;
    }

    public override RunOptions Complete(RunOptions options, CommandContext context, Bundle bundle) =>
        options with
        {
            Force = options.Force || context.Get(GoTaskFlags.ForceAll),
            ForcesOnlyNamedTasks =
                Experiments.Of(context).IsOn(Experiments.GentleForce) && !context.Get(GoTaskFlags.ForceAll),
            EnvOverridesSystem = Experiments.Of(context).IsOn(Experiments.EnvPrecedence),
            IsOffline = RemoteChoices.IsOffline(context),
            Parallel = context.Get(GoTaskFlags.Parallel),
            AsksForVariables = context.Get(GoTaskFlags.Interactive),
            Output = GoTaskRun.Grouping(options.Output, context),
            StateFolder = context.Get(GoTaskFlags.TempDir) is { } folder ? GoTaskRun.StateFolder(folder, bundle) : null,
        };

    public override IEnumerable<Diagnostic> Warnings(CommandContext context) => TaskRc.Of(context).Warnings;

    public override bool SuggestsTaskNames(Settings settings) => !settings.Get(GoTaskFlags.DisableFuzzy);

    protected override RunnerFlag Spell(Flag flag)
    {
        var parameter = flag.Parameter;
        if (GoTaskFlags.Shorthands.TryGetValue(flag, out var letter))
            parameter = parameter with { Shorthand = letter };
        return new(flag, parameter, flag == CommandList.Flag ? TaskList.Action : flag.Action);
    }

    public static bool IsSwitchedOn(string variable) =>
        Environment.GetEnvironmentVariable(variable) is "1" or "t" or "T" or "true" or "True" or "TRUE";

    private static bool? ColorByEnvironment()
    {
        static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";
        var isWanted = Variable("FORCE_COLOR") != "" || IsSwitchedOn("CI");
        return isWanted && Variable("NO_COLOR") == "" ? true : null;
    }

    // A task with flags or args reads the rest of the line. A built-in must come first, and not be a task's name.
    private static bool IsCommand(string word, LineNotes notes)
    {
        if (notes.Command.Find(word) is not { } found)
            return false;
        if (found.Task is { } task)
            return task.TakesWords;
        return notes.TaskNames.Count == 0 && !notes.Has(TaskfileInit.Flag) && found.Bundle?.Tasks.Named(word) is null;
    }
}
