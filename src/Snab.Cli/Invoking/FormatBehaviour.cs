namespace Snab.Cli.Invoking;

/// <summary>The command line, messages and exit codes that the callers of one format expect. These are a Snabfile's.</summary>
internal class FormatBehaviour(Flag[] flags, Func<Builtin[]> builtins, CommandAction runTasks)
    : Grammar(builtins, runTasks)
{
    public override IReadOnlyList<RunnerFlag> RunnerFlags => field ??= [.. flags.Select(Spell)];

    public virtual FailureWording Failures => new();

    public virtual EventWording Events(RunOptions options, Identity identity, Style style) =>
        new(options, identity.Program, style);

    /// <summary>Whether the line has words that only the file could explain.</summary>
    public virtual bool MayMeanTheFile(ParsedLine line) =>
        line.Command == line.Root && line.Notes.Faults.Count + line.Notes.TaskNames.Count > 0;

    public virtual Settings SettingsOf(CommandContext context) => new(context.Line, presets: []);

    /// <summary>Adds what the format's own flags ask of a run.</summary>
    public virtual RunOptions Complete(RunOptions options, CommandContext context, Bundle bundle) => options;

    /// <summary>The faults in the format's own settings that a run passes over.</summary>
    public virtual IEnumerable<Diagnostic> Warnings(CommandContext context) => [];

    public virtual bool SuggestsTaskNames(Settings settings) => true;

    protected virtual RunnerFlag Spell(Flag flag)
    {
        // Beside a Snabfile, the flags that lead away from it are unlisted and stand only before the command.
        if (BundleSource.TaskfileFlags.Contains(flag))
            return new(flag, flag.Parameter with { IsHidden = true, IsPersistent = false }, flag.Action);
        return new(flag, flag.Parameter, flag.Action);
    }
}
