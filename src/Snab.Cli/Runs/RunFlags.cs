namespace Snab.Cli.Runs;

/// <summary>The flags that shape a run.</summary>
internal static class RunFlags
{
    public static readonly Switch Dry = new("dry", "Show the cmds without running them")
    {
        Prominence = Prominence.EveryTasksHelp,
    };

    public static readonly Switch Yes = new("yes", "Answer yes to every confirmation", 'y')
    {
        Prominence = Prominence.InstalledProgramsHelp,
        MattersTo = command =>
            command.Task is { } task
            && command.Bundle!.Edges.Reach(task, _ => true, isNamed: true).Exists(reached => reached.AsksToConfirm),
    };

    public static readonly Switch Force = new("force", "Run tasks even when they are up to date");
    public static readonly Switch NoCache = new(
        "no-cache",
        "Run the tasks that have 'cache', and leave the cache alone"
    )
    {
        YieldsToDefaultTask = true,
    };

    public static readonly Switch NoDeps = new("no-deps", "Skip the deps of every task") { YieldsToDefaultTask = true };

    public static readonly TextList Set = new("set", "Give a variable another value, as NAME=value")
    {
        YieldsToDefaultTask = true,
    };

    public static readonly Switch Watch = new("watch", "Run again whenever the sources change", 'w');
    public static readonly Period Interval = new("interval", "How long --watch waits for changes to settle")
    {
        Min = "1ms",
        Max = "24h",
    };
    public static readonly Switch Status = new("status", "Run nothing, and fail unless the task is up to date");
    public static readonly Switch Summary = new("summary", "Describe the task and its cmds");
    public static readonly Switch Silent = new("silent", "Do not print the cmds");

    public static readonly Choice<OutputStyle> Output = new(
        "output",
        "How to show the output of cmds",
        [("interleaved", OutputStyle.Interleaved), ("group", OutputStyle.Group), ("prefixed", OutputStyle.Prefixed)]
    );

    public static readonly Number Concurrency = new("concurrency", "How many tasks may run at once; 0 for any number")
    {
        Min = "0",
    };
    public static readonly Switch KeepGoing = new("keep-going", "After a failure, run what does not depend on it");
    public static readonly Switch FailFast = new("failfast", "End the other tasks as soon as one fails");
    public static readonly Switch Debug = new("debug", "Wait for Enter before each cmd");

    public static readonly TextList Each = new("each", "Run this task in every member of the workspace that has it")
    {
        YieldsToDefaultTask = true,
        NamesTasks = true,
    };

    public static readonly Text Since = new("since", "Run only what the changes since this git commit reach")
    {
        YieldsToDefaultTask = true,
    };

    public static readonly PathName Report = new("report", "Write what came of each task to this file, as JSON")
    {
        YieldsToDefaultTask = true,
    };

    public static readonly Switch Timings = new("timings", "Draw the run as a timeline, with its critical path")
    {
        YieldsToDefaultTask = true,
    };

    public static Flag[] Advanced =>
        [
            Each,
            Since,
            Report,
            Timings,
            Force,
            NoCache,
            NoDeps,
            Set,
            Watch,
            Interval,
            Status,
            Summary,
            Silent,
            Output,
            Concurrency,
            KeepGoing,
            FailFast,
            Debug,
        ];

    public static RunOptions ToOptions(CommandContext context, Bundle bundle)
    {
        var options = new RunOptions
        {
            Dry = context.Get(Dry),
            Force = context.Get(Force),
            SkipsCache = context.Get(NoCache),
            SkipsDependencies = context.Get(NoDeps),
            Overrides = [.. context.Get(Set).Select(Assignment)],
            Silent = context.Get(Silent),
            Verbosity = context.Settings.Verbosity,
            AssumeYes = context.Get(Yes),
            FailFast = context.Get(FailFast),
            KeepGoing = context.Get(KeepGoing),
            Concurrency = context.Get(Concurrency),
            MemberConcurrency = context.Settings.IsGiven(Concurrency)
                ? context.Get(Concurrency)
                : Environment.ProcessorCount,
            RunsEachMember = context.Settings.IsGiven(Each),
            Since = context.Get(Since),
            PausesBeforeCommands = context.Get(Debug),
            Output = context.Get(Output) is { } style ? new OutputSettings(style) : bundle.Output,
        };
        return context.Behaviour.Complete(options, context, bundle);
    }

    private static KeyValuePair<string, string> Assignment(string word)
    {
        var equals = word.IndexOf('=');
        return equals > 0
            ? new(word[..equals], word[(equals + 1)..])
            : throw new Misuse($"invalid value '{word}' for --set", "write --set NAME=value");
    }
}
