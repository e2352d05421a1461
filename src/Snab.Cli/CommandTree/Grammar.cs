using System.CommandLine.Invocation;

namespace Snab.Cli.CommandTree;

/// <summary>One of snab's own flags, as a format spells it.</summary>
internal sealed record RunnerFlag(Flag Flag, Parameter Parameter, CommandLineAction? Action);

/// <summary>A command that snab has whatever the file says.</summary>
internal record Builtin(string Name, string Brief, CommandLineAction Action)
{
    /// <summary>The group under which every built-in can be reached.</summary>
    public const string Prefix = "origin";

    public string? Summary { get; init; }
    public IReadOnlyList<string> Aliases { get; init; } = [];
    public IReadOnlyList<Flag> Flags { get; init; } = [];
    public IReadOnlyList<Builtin> Children { get; init; } = [];

    /// <summary>An installed program lists only what its users need. The rest still works.</summary>
    public bool IsForBundleUsers { get; init; }

    /// <summary>It has nothing to do with an installed program, whose users must not run it by a slip.</summary>
    public bool NeedsOriginWhenInstalled { get; init; }

    /// <summary>Files that are older than it may take its name as an arg, and they keep the word.</summary>
    public bool YieldsToArgs { get; init; }

    /// <summary>A flag of the file that stands before it has an effect.</summary>
    public bool UsesFlagsOfFile { get; init; }

    /// <summary>It checks the file afresh and prints the warnings itself.</summary>
    public bool PrintsWarnings { get; init; }

    /// <summary>No remote file is fetched for it.</summary>
    public bool StaysOffline { get; init; }
}

/// <summary>What a command line has besides the file's own commands and flags.</summary>
/// <param name="builtins">Called only when they are wanted, so that running a task does not pay for them.</param>
internal abstract class Grammar(Func<Builtin[]> builtins, CommandLineAction runTasks)
{
    public abstract IReadOnlyList<RunnerFlag> RunnerFlags { get; }

    public IReadOnlyList<Builtin> Builtins => field ??= builtins();

    /// <summary>The action of the root and of every task.</summary>
    public CommandLineAction RunTasks => runTasks;

    /// <summary>Every task stands under the root by its whole name, and a line may name several.</summary>
    public virtual bool IsFlat => false;

    /// <summary>The task to run when neither the line nor the file names one.</summary>
    public virtual string? DefaultTaskName => null;

    /// <summary>Whether the default task can take a spelling from this flag of snab's.</summary>
    public virtual bool MayYield(Flag flag) => true;

    /// <summary>True when it has noted a word that is no flag, so that the word is neither a command nor an arg.</summary>
    public virtual bool Claims(string word, LineNotes notes)
    {
        if (!notes.IsPastFlags)
            return false;
        var isClaimed =
            notes.Command.Task is { HasWork: true, TakesCliArguments: true }
            || notes.Flags.Exists(flag => notes.Command.AsRunnerFlag(flag)?.Flag.NamesTasks == true);
        if (isClaimed)
            notes.CliArguments.Add(word);
        return isClaimed;
    }
}
